package org.rputestbed.run.drive;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.rputestbed.kernel.KernelChoice;
import org.rputestbed.lab.Topology;
import org.rputestbed.planes.Planes;
import org.rputestbed.receiver.Exchange;
import org.rputestbed.run.plan.Job;
import org.rputestbed.run.plan.Wiring;
import org.rputestbed.wire.Codec;
import org.rputestbed.wire.Connection;
import org.rputestbed.wire.Float32;
import org.rputestbed.wire.LinkEncoding;
import org.rputestbed.wire.LinkException;
import org.rputestbed.wire.v1.BatchId;
import org.rputestbed.wire.v1.Frame;
import org.rputestbed.wire.v1.Trouble;

/** Checks and decodes what the agents send to the controller, on the event loop. */
final class Inbox {
  private final Wiring wiring;
  private final Consumer<Event> events;
  private final Exchange.Load load;
  private final int users;
  private final LinkEncoding encoding;
  private final Codec codec;
  private final Map<Flight.Key, Flight> expected = new ConcurrentHashMap<>();

  Inbox(Job job, Wiring wiring, Consumer<Event> events) {
    Topology topology = wiring.topology();
    this.wiring = wiring;
    this.events = events;
    Exchange exchange = job.exchange(topology);
    this.load = exchange.toController(job.receiver);
    this.users = job.settings.users();
    this.encoding = new LinkEncoding(job.settings.linkBits(), exchange.float32Notes());
    this.codec = new Codec(encoding.bits(), KernelChoice.quantizerBeside(job.kernel));
  }

  /** Allows one answer to a batch. */
  void expect(Flight flight) {
    expected.put(Flight.Key.of(flight.id), flight);
  }

  Connection.Listener ofControl(int agent) {
    return listener(frame -> control(agent, frame), cause -> new Event.AgentLost(agent, cause));
  }

  Connection.Listener ofResults(int root) {
    return listener(
        this::answer, cause -> new Event.LinkLost(root, Wiring.CONTROLLER, cause.getMessage()));
  }

  private Connection.Listener listener(
      Consumer<Frame> onFrame, Function<LinkException, Event> onLost) {
    return new Connection.Listener() {
      @Override
      public void onFrame(Frame frame) {
        onFrame.accept(frame);
      }

      @Override
      public void onLost(LinkException cause) {
        events.accept(onLost.apply(cause));
      }
    };
  }

  private void control(int agent, Frame frame) {
    if (frame.hasCombiners()) {
      Planes rows = new Planes(wiring.topology().node(agent).antennas(), users);
      Float32.read(frame.getValues(), rows);
      events.accept(new Event.CombinerRows(agent, frame.getCombiners().getBlock(), rows));
    } else if (frame.hasTrouble()) {
      Trouble trouble = frame.getTrouble();
      String detail = LinkException.printable(trouble.getDetail());
      List<Integer> peers = wiring.peers(agent);
      int peer =
          peers.get(
              LinkException.checked("the lost peer", trouble.getPeer(), 0, peers.size() - 1L));
      events.accept(
          trouble.hasPeer()
              ? new Event.LinkLost(agent, peer, detail)
              : new Event.AgentFailed(agent, detail));
    } else {
      throw LinkException.badMessage("an unexpected " + frame.getBodyCase());
    }
  }

  private void answer(Frame frame) {
    BatchId id = frame.getEstimate().getBatch();
    Flight flight = expected.remove(Flight.Key.of(id));
    if (flight == null || !flight.id.equals(id)) {
      throw LinkException.badMessage("an answer to a batch that is not in flight");
    }
    Planes values = new Planes(load.rows(), id.getVectors());
    codec.read(frame.getValues(), values);
    double[] note = encoding.readNote(frame.getNote(), id.getOffset() == 0 ? load.note() : 0);
    flight.answer = new Flight.Answer(values, note);
    events.accept(new Event.Wake());
  }
}

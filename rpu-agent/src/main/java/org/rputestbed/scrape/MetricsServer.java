package org.rputestbed.scrape;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.rputestbed.wire.Endpoint;
import org.rputestbed.wire.Transport;

/**
 * Serves GET /metrics and nothing else. A connection gets one answer and a deadline, and only a few
 * are kept, so a stalled scraper costs a bounded amount of memory and blocks nobody.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A scrape that fails is simply dropped.
public final class MetricsServer implements AutoCloseable {
  private static final int MAX_CONNECTIONS = 16;
  private static final int DEADLINE_SECONDS = 10;

  /** Prometheus 3 takes a target without this for down. */
  private static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  private final Supplier<String> scrape;
  private final Deque<Channel> open = new ArrayDeque<>();
  private final Channel server;
  private final AtomicReference<CompletableFuture<Boolean>> nextScrape =
      new AtomicReference<>(new CompletableFuture<>());

  /** Give it a transport apart from that of the links, so that a scrape delays no estimate. */
  public MetricsServer(Transport transport, Endpoint endpoint, Supplier<String> scrape) {
    this.scrape = scrape;
    this.server = transport.listen(endpoint, "--metrics-listen", this::accept);
  }

  public int port() {
    return ((InetSocketAddress) server.localAddress()).getPort();
  }

  /** Completes when a scrape that begins after this call has been written. */
  public CompletableFuture<Boolean> nextScrape() {
    return requireNonNull(nextScrape.get());
  }

  private void accept(Channel channel) {
    if (open.size() == MAX_CONNECTIONS) {
      open.removeFirst().close();
    }
    open.addLast(channel);
    Future<?> deadline =
        channel.eventLoop().schedule(() -> channel.close(), DEADLINE_SECONDS, TimeUnit.SECONDS);
    channel
        .closeFuture()
        .addListener(
            closed -> {
              deadline.cancel(false);
              open.remove(channel);
            });
    channel.pipeline().addLast(new HttpServerCodec(), new Exchange());
  }

  @Override
  public void close() {
    server.close().awaitUninterruptibly();
  }

  private final class Exchange extends SimpleChannelInboundHandler<HttpRequest> {
    private boolean answered;

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpRequest request) {
      if (answered) {
        return;
      }
      answered = true;
      if (request.decoderResult().isFailure()
          || !new QueryStringDecoder(request.uri()).rawPath().equals("/metrics")) {
        answer(context, HttpResponseStatus.NOT_FOUND, "The metrics are at /metrics\n");
      } else if (!request.method().equals(HttpMethod.GET)
          && !request.method().equals(HttpMethod.HEAD)) {
        answer(context, HttpResponseStatus.METHOD_NOT_ALLOWED, "/metrics is read-only\n");
      } else {
        CompletableFuture<Boolean> waiting =
            requireNonNull(nextScrape.getAndSet(new CompletableFuture<>()));
        answer(context, HttpResponseStatus.OK, scrape.get())
            .addListener(written -> waiting.complete(written.isSuccess()));
      }
    }

    private ChannelFuture answer(
        ChannelHandlerContext context, HttpResponseStatus status, String text) {
      FullHttpResponse response =
          new DefaultFullHttpResponse(
              HttpVersion.HTTP_1_1,
              status,
              Unpooled.wrappedBuffer(text.getBytes(StandardCharsets.UTF_8)));
      response
          .headers()
          .set(HttpHeaderNames.CONTENT_TYPE, CONTENT_TYPE)
          .set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE)
          .setInt(HttpHeaderNames.CONTENT_LENGTH, response.content().readableBytes());
      return context.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      context.close();
    }
  }
}

package org.rputestbed.recording;

import org.rputestbed.signal.SignalRequest;
import org.rputestbed.signal.Source;

/** A source over a user's channels. It keeps their files open until it is closed. */
abstract sealed class FileSource implements Source permits ChannelSource, SampleSource {
  final RecordedChannels channels;
  final SignalRequest request;
  private final OpenFiles files;

  FileSource(RecordedChannels channels, SignalRequest request, OpenFiles files) {
    this.channels = channels;
    this.request = request;
    this.files = files;
  }

  @Override
  public final int antennas() {
    return channels.antennas();
  }

  @Override
  public final int users() {
    return channels.users();
  }

  @Override
  public final void close() {
    files.close();
  }
}

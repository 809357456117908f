package io.liverecord.internal.log;

/**
 * Which log this is, and how far it is numbered.
 *
 * @param epoch random; tells this log from another database's
 * @param secret random; the same on every node, and never sent
 * @param position the latest position, or 0 in a new log
 */
public record LogHead(String epoch, String secret, long position) {
    @Override
    public String toString() {
        return epoch + "@" + position;
    }
}

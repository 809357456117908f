package io.liverecord.it.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.it.harness.OnServer;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;

/** A WebSocket with no thread and a tiny buffer: it reads only when told to, and sends frames of any length. */
final class BareSocket implements AutoCloseable {
    private static final int TEXT = 0x81;
    private static final int CLOSE = 0x88;
    private static final int PONG = 0x8a;

    private final Socket socket = new Socket();
    private final DataInputStream in;
    private final StringBuilder head = new StringBuilder();

    BareSocket(URI address) throws IOException {
        socket.setReceiveBufferSize(16 * 1024);
        socket.setSoTimeout((int) OnServer.PATIENCE.toMillis());
        socket.setTcpNoDelay(true);
        socket.connect(new InetSocketAddress(address.getHost(), address.getPort()));
        in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
        String request = "GET " + address.getPath() + " HTTP/1.1\r\nHost: " + address.getAuthority()
                + "\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 13"
                + "\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\nSec-WebSocket-Protocol: " + Probe.PROTOCOL
                + "\r\n\r\n";
        socket.getOutputStream().write(request.getBytes(UTF_8));
        while (head.indexOf("\r\n\r\n", head.length() - 4) < 0) {
            head.append((char) in.readUnsignedByte());
        }
        assertThat(head).startsWith("HTTP/1.1 101");
        await("welcome");
    }

    /** The status line and headers that answered the handshake. */
    String head() {
        return head.toString();
    }

    void send(String text) throws IOException {
        send(TEXT, text.getBytes(UTF_8));
    }

    void subscribe(String identifier) throws IOException {
        send(Probe.subscribe(identifier));
        await("confirm_subscription");
    }

    /** Starts one frame that claims this length, and returns how much of it the server took before it hung up. */
    long sendUntilCutOff(long length) throws IOException {
        socket.getOutputStream().write(header(TEXT, length));
        byte[] block = "x".repeat(64 * 1024).getBytes(UTF_8);
        long sent = 0;
        try {
            while (sent < length && !isClosing()) {
                socket.getOutputStream().write(block);
                sent += block.length;
            }
        } catch (SocketException cutOff) {
            return sent;
        }
        return sent;
    }

    /** Whether the server has let go of the TCP connection, found out without reading. */
    boolean isReset() {
        try {
            // The first write only provokes the reset.
            send(PONG, new byte[0]);
            send(PONG, new byte[0]);
            return false;
        } catch (IOException reset) {
            return true;
        }
    }

    /** Reads until the server has ended the connection. */
    void readToEnd() throws IOException {
        try {
            while (read() != null) {
                // What was on its way is of no interest.
            }
        } catch (EOFException | SocketException cutOff) {
            // As good as a close frame.
        }
    }

    void closeInOrder() throws IOException {
        send(CLOSE, new byte[] {0x03, (byte) 0xe8});
        readToEnd();
        close();
    }

    /** With a reset and no close frame. */
    @Override
    public void close() throws IOException {
        if (!socket.isClosed()) {
            socket.setSoLinger(true, 0);
            socket.close();
        }
    }

    private boolean isClosing() throws IOException {
        return in.available() > 0 && read() == null;
    }

    private void await(String type) throws IOException {
        String frame;
        do {
            frame = read();
            assertThat(frame).as("the frame %s", type).isNotNull();
        } while (!frame.contains(type));
    }

    /** Null for a close frame. */
    private String read() throws IOException {
        int kind = in.readUnsignedByte();
        int size = in.readUnsignedByte();
        long length = size == 126 ? in.readUnsignedShort() : size == 127 ? in.readLong() : size;
        String text = new String(in.readNBytes((int) length), UTF_8);
        return kind == CLOSE ? null : text;
    }

    private void send(int kind, byte[] payload) throws IOException {
        ByteArrayOutputStream frame = new ByteArrayOutputStream();
        frame.write(header(kind, payload.length));
        frame.write(payload);
        socket.getOutputStream().write(frame.toByteArray());
    }

    /** The mask is all zeros, which leaves the payload as it is. */
    private static byte[] header(int kind, long length) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream header = new DataOutputStream(bytes);
        header.write(kind);
        if (length < 126) {
            header.write(0x80 | (int) length);
        } else if (length <= 0xffff) {
            header.write(0x80 | 126);
            header.writeShort((int) length);
        } else {
            header.write(0x80 | 127);
            header.writeLong(length);
        }
        header.writeInt(0);
        return bytes.toByteArray();
    }
}

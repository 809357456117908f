package io.liverecord.it.harness;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.rmi.server.RMISocketFactory;

/** Liberty's adapter needs the JDK's local JMX connector, which listens on every interface without this agent. */
public final class LoopbackAgent extends RMISocketFactory {
    public static void premain(String arguments) throws IOException {
        // "Local only" is a wildcard socket that turns other hosts away. The JDK reads that setting only with the
        // first.
        System.setProperty("com.sun.management.jmxremote", "true");
        System.setProperty("com.sun.management.jmxremote.local.only", "false");
        RMISocketFactory.setSocketFactory(new LoopbackAgent());
    }

    @Override
    public Socket createSocket(String host, int port) throws IOException {
        return new Socket(InetAddress.getLoopbackAddress(), port);
    }

    @Override
    public ServerSocket createServerSocket(int port) throws IOException {
        return new ServerSocket(port, 0, InetAddress.getLoopbackAddress());
    }
}

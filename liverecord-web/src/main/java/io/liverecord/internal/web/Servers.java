package io.liverecord.internal.web;

import io.liverecord.internal.server.Server;
import io.liverecord.internal.server.liberty.LibertyServer;
import io.liverecord.internal.server.payara.PayaraServer;
import io.liverecord.internal.server.standard.StandardServer;
import io.liverecord.internal.server.wildfly.WildFlyServer;
import jakarta.servlet.ServletContext;
import jakarta.websocket.server.ServerContainer;

/** Chooses the server's adapter. Nothing else outside a server's folder names it. */
final class Servers {
    private Servers() {}

    static ServerContainer socketsOf(ServletContext context) {
        if (!(context.getAttribute(ServerContainer.class.getName()) instanceof ServerContainer sockets)) {
            throw new IllegalStateException("The server has no Jakarta WebSocket support. Switch it on.");
        }
        return sockets;
    }

    static Server of(ServerContainer sockets) {
        if (PayaraServer.provides(sockets)) {
            return new PayaraServer();
        } else if (WildFlyServer.provides(sockets)) {
            return new WildFlyServer();
        }
        return LibertyServer.provides(sockets) ? new LibertyServer() : new StandardServer();
    }
}

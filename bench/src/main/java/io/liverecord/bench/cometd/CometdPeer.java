package io.liverecord.bench.cometd;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.cometd.bayeux.Promise;
import org.cometd.server.BayeuxServerImpl;
import org.cometd.server.websocket.jetty.JettyWebSocketTransport;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Context;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ContextHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.websocket.server.WebSocketUpgradeHandler;

/** CometD on Jetty with its defaults: a PATCH commits an UPDATE over JDBC and publishes the change. */
public final class CometdPeer extends Handler.Abstract {
    private static final int CONNECTIONS = 8;

    private final BayeuxServerImpl bayeux = new BayeuxServerImpl();
    private final BlockingQueue<Connection> pool = new LinkedBlockingQueue<>();

    private CometdPeer() {}

    /** The arguments are the port, and the database's URL, user and password. */
    public static void main(String[] args) throws Exception {
        CometdPeer peer = new CometdPeer();
        for (int i = 0; i < CONNECTIONS; i++) {
            peer.pool.add(DriverManager.getConnection(args[1], args[2], args[3]));
        }
        Server server = new Server();
        ServerConnector connector = new ServerConnector(server);
        connector.setHost("127.0.0.1");
        connector.setPort(Integer.parseInt(args[0]));
        server.addConnector(connector);
        ContextHandler context = new ContextHandler("/");
        WebSocketUpgradeHandler upgrades = WebSocketUpgradeHandler.from(server, context);
        upgrades.setHandler(peer);
        context.setHandler(upgrades);
        server.setHandler(context);
        server.start();
        peer.bayeux.setOption(Context.class.getName(), context.getContext());
        peer.bayeux.setOption("ws.cometdURLMapping", "/cometd");
        peer.bayeux.addTransport(new JettyWebSocketTransport(peer.bayeux));
        peer.bayeux.start();
        System.out.println("ready");
    }

    @Override
    public boolean handle(Request request, Response response, Callback callback) throws Exception {
        if (!request.getMethod().equals("PATCH")) {
            return false;
        }
        String path = Request.getPathInContext(request);
        long id = Long.parseLong(path.substring(path.lastIndexOf('/') + 1));
        int stock = Integer.parseInt(Content.Source.asString(request).replaceAll("\\D", ""));
        Map<String, Object> change = Map.of("id", id, "stock", stock, "updated_at", update(id, stock));
        bayeux.createChannelIfAbsent("/books").getReference().publish(null, change, Promise.noop());
        response.setStatus(204);
        callback.succeeded();
        return true;
    }

    private String update(long id, int stock) throws InterruptedException, SQLException {
        Connection connection = pool.take();
        try (PreparedStatement update = connection.prepareStatement(
                "UPDATE book SET stock = ?, updated_at = now() WHERE id = ? RETURNING updated_at")) {
            update.setInt(1, stock);
            update.setLong(2, id);
            try (ResultSet row = update.executeQuery()) {
                row.next();
                return row.getString(1);
            }
        } finally {
            pool.add(connection);
        }
    }
}

package io.liverecord.internal.socket;

import io.liverecord.internal.cable.Cable;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.server.Server;
import jakarta.servlet.ServletContext;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerContainer;
import jakarta.websocket.server.ServerEndpointConfig;
import java.security.Principal;
import java.util.List;
import java.util.function.Function;

/** Puts the endpoint behind the {@link HandshakeFilter}. */
public final class SocketRegistration {
    private final Server server;
    private final String path;
    private final Cable cable;
    private final int messageSize;

    /** Each configurator would search the class path for the server's own, and WildFly gets a new one per socket. */
    private final ServerEndpointConfig.Configurator defaults = new ServerEndpointConfig.Configurator();

    public SocketRegistration(Server server, String path, Cable cable, Settings settings) {
        this.server = server;
        this.path = path;
        this.cable = cable;
        this.messageSize = settings.number(Setting.MESSAGE_SIZE);
    }

    public void register(ServletContext context, ServerContainer sockets) throws DeploymentException {
        server.register(context, sockets, path, this::config);
    }

    ServerEndpointConfig config(Function<Session, Principal> handshake) {
        return ServerEndpointConfig.Builder.create(CableEndpoint.class, path)
                .subprotocols(List.of("actioncable-v1-json"))
                .configurator(new ServerEndpointConfig.Configurator() {
                    @Override
                    public <T> T getEndpointInstance(Class<T> type) {
                        return type.cast(new CableEndpoint(server, cable, messageSize, handshake));
                    }

                    @Override
                    public ServerEndpointConfig.Configurator getContainerDefaultConfigurator() {
                        return defaults.getContainerDefaultConfigurator();
                    }

                    /** The filter has decided. */
                    @Override
                    public boolean checkOrigin(String origin) {
                        return true;
                    }
                })
                .build();
    }
}

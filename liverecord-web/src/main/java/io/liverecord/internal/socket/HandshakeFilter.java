package io.liverecord.internal.socket;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.cable.Admission;
import io.liverecord.internal.cable.Goodbye;
import io.liverecord.internal.http.HttpRefusal;
import io.liverecord.internal.http.Origins;
import io.liverecord.internal.identity.Callers;
import io.liverecord.internal.identity.Tickets;
import io.liverecord.internal.server.Server;
import io.liverecord.internal.server.SocketWire;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.websocket.Session;
import java.io.IOException;
import java.util.Collections;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Checks the origin and finds the viewer before an upgrade. A configurator's checkOrigin gives 404 on WildFly. */
public final class HandshakeFilter implements Filter {
    private static final String TICKET_PREFIX = "liverecord-ticket.";

    private final Server server;
    private final Origins origins;
    private final Callers callers;
    private final Tickets tickets;

    public HandshakeFilter(Server server, Origins origins, Callers callers, Tickets tickets) {
        this.server = server;
        this.origins = origins;
        this.callers = callers;
        this.tickets = tickets;
    }

    @Override
    public void doFilter(ServletRequest anyRequest, ServletResponse anyResponse, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest request = (HttpServletRequest) anyRequest;
        HttpServletResponse response = (HttpServletResponse) anyResponse;
        try {
            chain.doFilter(UpgradeRequest.forFilters(request, server, shakeHands(request, response)), response);
        } catch (Refusal refusal) {
            HttpRefusal.answer(refusal, response);
        } catch (HttpRefusal refusal) {
            refusal.answer(response);
        }
    }

    private Supplier<Handshake> shakeHands(HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        origins.check(request);
        if (!"websocket".equalsIgnoreCase(request.getHeader("Upgrade"))) {
            throw Refusal.badRequest("This address takes a WebSocket. A proxy must pass the Upgrade header on.");
        }
        Function<Session, SocketWire> wire = server.prepareWire(request);
        Optional<String> ticket = ticket(request);
        if (ticket.isEmpty()) {
            Admission caller = callers.identify(request, response);
            return () -> new Handshake(callers.withTenant(caller), null, wire);
        }
        Admission admission = tickets.redeem(ticket.get());
        if (admission != null) {
            return () -> new Handshake(admission, null, wire);
        }
        // A browser's script cannot see the status of a handshake, so the socket opens to say why it closes.
        return () -> new Handshake(
                new Admission(callers.anonymous(), 0, 0, null, false),
                Goodbye.unauthorized("The ticket is not valid. Get one from the ticket route."),
                wire);
    }

    private static Optional<String> ticket(HttpServletRequest request) {
        return Collections.list(request.getHeaders("Sec-WebSocket-Protocol")).stream()
                .flatMap(offers -> Stream.of(offers.split(",")))
                .map(String::strip)
                .filter(offer -> offer.startsWith(TICKET_PREFIX))
                .map(offer -> offer.substring(TICKET_PREFIX.length()))
                .findFirst();
    }
}

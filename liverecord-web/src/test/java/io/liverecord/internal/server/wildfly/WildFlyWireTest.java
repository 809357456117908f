package io.liverecord.internal.server.wildfly;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.cable.Time;
import jakarta.websocket.RemoteEndpoint;
import jakarta.websocket.Session;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WildFlyWireTest implements Time {
    private long now;

    @Test
    void aSilentClientIsMadeToAnswerWellWithinTheReadTimeOut() {
        List<Long> pings = new ArrayList<>();
        RemoteEndpoint.Async remote = standIn(RemoteEndpoint.Async.class, (self, call, arguments) -> {
            if (call.getName().equals("sendPing")) {
                pings.add(now);
            }
            return null;
        });
        WildFlyWire wire = new WildFlyWire(standIn(Session.class, (self, call, arguments) -> remote), this);

        for (; now < 100_000; now += 3000) {
            wire.write("{}", null);
        }

        assertThat(pings).containsExactly(30_000L, 60_000L, 90_000L);
    }

    @Override
    public long steadyMillis() {
        return now;
    }

    @Override
    public long epochMillis() {
        return now;
    }

    private static <T> T standIn(Class<T> type, InvocationHandler answer) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, answer));
    }
}

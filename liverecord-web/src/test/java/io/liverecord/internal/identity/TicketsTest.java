package io.liverecord.internal.identity;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.cable.Admission;
import io.liverecord.internal.cable.Goodbye;
import io.liverecord.internal.cable.Rig;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class TicketsTest {
    private final Rig rig = new Rig(Map.of());
    private final Admission ann = new Admission(
            Rig.viewer("änn \"x\".y", "admin"), rig.epochMillis(), rig.epochMillis() + 600_000, "session", true);
    private final String ticket = node("secret").issue(ann);

    @Test
    void anotherNodeWithTheSameSecretReadsTheWholeAdmission() {
        assertThat(ticket).as("fit for a subprotocol").matches("[\\w.-]+");
        assertThat(node("secret").redeem(ticket)).isEqualTo(ann);
        assertThat(node("another").redeem(ticket)).isNull();
    }

    @Test
    void noCharacterCanBeChanged() {
        Tickets node = node("secret");
        for (int i = 0; i < ticket.length(); i++) {
            String changed = ticket.substring(0, i) + (ticket.charAt(i) == 'A' ? 'B' : 'A') + ticket.substring(i + 1);
            assertThat(node.redeem(changed)).isNull();
        }
        assertThat(List.of("", ".", "a.b.c", ticket + ".")).map(node::redeem).containsOnlyNulls();
    }

    @Test
    void aTicketOpensSocketsForThirtySeconds() {
        rig.pass(30_000);
        assertThat(rig.connect(node("secret").redeem(ticket)).connection.isOpen())
                .isTrue();
        rig.pass(1);
        assertThat(rig.connect(node("secret").redeem(ticket)).frames).containsExactly(Goodbye.TOKEN_EXPIRED.frame());
    }

    @Test
    void theExpiryOfATokenIsItsClaimIfItHasOne() {
        assertThat(TokenExpiry.ofHeader(bearer("{\"exp\":1700000000.5}"))).isEqualTo(1_700_000_000_500L);
        assertThat(List.of(bearer("{}"), bearer("{\"exp\":\"1\"}"), bearer("opaque"), "Bearer a", "Basic YTpi"))
                .map(TokenExpiry::ofHeader)
                .containsOnly(Admission.NEVER);
    }

    private Tickets node(String secret) {
        return new Tickets(
                new Callers(Set.of("admin"), request -> Set.of(), new SessionTimeouts(rig, id -> {}), () -> null),
                () -> secret,
                rig);
    }

    private static String bearer(String claims) {
        return "bearer e30." + Base64.getUrlEncoder().withoutPadding().encodeToString(claims.getBytes(UTF_8)) + ".sig";
    }
}

package io.liverecord.it.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.it.app.transport.WireProbeChannel;
import io.liverecord.it.extra.transport.JwtLogin;
import io.liverecord.it.harness.CableSocket;
import io.liverecord.it.harness.Caller;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.TestApp;
import io.liverecord.it.harness.TestJson;
import io.liverecord.it.harness.TestWar;
import io.liverecord.it.harness.server.TestAccounts;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.junit.jupiter.api.Test;

class MicroProfileJwtIT extends OnServer {
    private static final String ISSUER = "https://issuer.example";

    @Test
    void theServersOwnJwtSupportSignsInSocketsAndPolls() throws GeneralSecurityException {
        KeyPair keys = newKeys();
        try (TestApp app = deploy(war(keys))) {
            Caller ann = bearer(app, keys, 600);
            assertThat(Probe.whoIs(connect(app, ann))).isEqualTo("ann, admin");
            assertThat(Probe.whoIs(ann.cable())).isEqualTo("ann, admin");
            assertThat(Probe.whoIs(app.anonymous().cable())).isEqualTo("nobody");
            PollClient poll = new PollClient(ann);
            poll.send(Probe.subscribe(Probe.CHANNEL), Probe.perform(Map.of("action", "whoAmI")));
            assertThat(poll.awaitMessage().getString("message")).isEqualTo("ann, admin");

            for (Caller wrong : List.of(bearer(app, newKeys(), 600), bearer(app, keys, -1))) {
                assertThat(wrong.post("live-record/ticket", "{}").status()).isEqualTo(401);
            }
            CableSocket brief = connect(app, bearer(app, keys, 4));
            assertThat(Probe.reason(Probe.goodbye(brief))).isEqualTo("token_expired, reconnect");
        }
    }

    private static TestWar war(KeyPair keys) {
        return TestWar.named("transport-jwt")
                .classes(JwtLogin.class, WireProbeChannel.class)
                .setting("mp.jwt.verify.issuer", ISSUER)
                .setting(
                        "mp.jwt.verify.publickey",
                        "-----BEGIN PUBLIC KEY-----\\n"
                                + Base64.getEncoder()
                                        .encodeToString(keys.getPublic().getEncoded()) + "\\n-----END PUBLIC KEY-----")
                .customise(war -> war.addAsWebInfResource(
                        new StringAsset("""
                        <beans xmlns="https://jakarta.ee/xml/ns/jakartaee" version="4.0" bean-discovery-mode="annotated">
                          <scan><exclude name="%s"/></scan>
                        </beans>
                        """.formatted(TestAccounts.class.getName())), "beans.xml"));
    }

    private static CableSocket connect(TestApp app, Caller bearer) {
        String ticket = bearer.post("live-record/ticket", "{}").object().getString("ticket");
        return app.anonymous().socket("live-record/cable", Probe.PROTOCOL, "liverecord-ticket." + ticket);
    }

    private static KeyPair newKeys() throws GeneralSecurityException {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
        generator.initialize(2048);
        return generator.generateKeyPair();
    }

    private static Caller bearer(TestApp app, KeyPair keys, int seconds) throws GeneralSecurityException {
        long now = Instant.now().getEpochSecond();
        Map<String, Object> claims = Map.of(
                "iss",
                ISSUER,
                "jti",
                UUID.randomUUID(),
                "sub",
                "ann",
                "upn",
                "ann",
                "groups",
                List.of("admin"),
                "iat",
                now - 10,
                "exp",
                now + seconds);
        String signed = encode("{\"alg\":\"RS256\",\"typ\":\"JWT\"}".getBytes(UTF_8)) + "."
                + encode(TestJson.text(claims).getBytes(UTF_8));
        Signature signature = Signature.getInstance("SHA256withRSA");
        signature.initSign(keys.getPrivate());
        signature.update(signed.getBytes(UTF_8));
        return app.anonymous().with("Authorization", "Bearer " + signed + "." + encode(signature.sign()));
    }

    private static String encode(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }
}

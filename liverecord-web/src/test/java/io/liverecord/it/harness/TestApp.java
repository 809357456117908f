package io.liverecord.it.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.json.JsonArray;
import jakarta.json.JsonString;
import java.net.URI;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** A deployed WAR. Any name is an account; the declared roles are admin, editor and auditor. */
public final class TestApp implements AutoCloseable {
    private final URI base;
    private final TestDatabase database;
    private final Runnable undeploy;
    private boolean closed;

    TestApp(URI base, TestDatabase database, Runnable undeploy) {
        this.base = base;
        this.database = database;
        this.undeploy = undeploy;
    }

    /** The context root, with a slash at the end. */
    public URI base() {
        return base;
    }

    public TestDatabase database() {
        return database;
    }

    public Caller anonymous() {
        return new Caller(base, Map.of());
    }

    /** Sends a Basic header each time, and has no session. */
    public Caller as(String name, String... roles) {
        byte[] credentials = (name + ":" + String.join(",", roles)).getBytes(UTF_8);
        return anonymous().with("Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials));
    }

    /** Sends a bearer token each time: an unsigned JWT, which the test accounts accept until it expires. */
    public Caller bearer(String name, Instant expires, String... roles) {
        Map<String, Object> claims = Map.of("sub", name, "exp", expires.getEpochSecond(), "groups", List.of(roles));
        return anonymous()
                .with("Authorization", "Bearer " + jwtPart(Map.of("alg", "none")) + "." + jwtPart(claims) + ".x");
    }

    /** Signs in, and sends only the session cookie from then on. */
    public Caller signIn(String name, String... roles) {
        Reply reply = as(name, roles).post("api/harness/session", null).ok();
        List<String> cookies = reply.headers().allValues("Set-Cookie").stream()
                .map(cookie -> cookie.split(";", 2)[0])
                .filter(cookie -> cookie.startsWith("JSESSIONID="))
                .toList();
        return anonymous().with("Cookie", cookies.get(cookies.size() - 1));
    }

    /** From now on this account has these roles, whatever its header or session says. */
    public void setRoles(String name, String... roles) {
        anonymous().put("api/harness/roles/" + name, List.of(roles)).ok();
    }

    /** Runs a statement on a connection of its own, as another program would. Returns rows of strings and nulls. */
    public JsonArray sql(String statement) {
        return anonymous()
                .post("api/harness/sql", Map.of("url", database.url(), "statement", statement))
                .array();
    }

    /** Runs the action and returns the SQL that the WAR executed meanwhile, on any thread. */
    public List<String> statementsDuring(Runnable action) {
        String mark = anonymous().get("api/harness/statements/count").ok().body();
        action.run();
        return anonymous().get("api/harness/statements?after=" + mark).array().getValuesAs(JsonString::getString);
    }

    /** Undeploys. */
    @Override
    public void close() {
        if (!closed) {
            closed = true;
            undeploy.run();
        }
    }

    private static String jwtPart(Object value) {
        return Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(TestJson.text(value).getBytes(UTF_8));
    }
}

package io.liverecord.it.tenants;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.Where;
import io.liverecord.it.extra.tenants.HibernateResolver;
import io.liverecord.it.extra.tenants.Project;
import io.liverecord.it.extra.tenants.RequestTenant;
import io.liverecord.it.harness.CableSocket;
import io.liverecord.it.harness.Caller;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.Reply;
import io.liverecord.it.harness.TestApp;
import io.liverecord.it.harness.TestWar;
import io.liverecord.test.LiveClient;
import io.liverecord.test.LiveRecords;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Hibernate's resolver is asked on WildFly, and a TenantResolver bean on the servers that have EclipseLink. */
class TenantsIT extends OnServer {
    private static final String PROJECTS = "live-record/records/Project";
    private static final String TRANSACTION = "live-record/transaction";
    private static final String SYNC = "{\"channel\":\"LiveRecord::SyncChannel\",\"version\":1}";
    private static final String CHANNEL = "{\"channel\":\"Tenant\"}";

    private TestApp app;

    /** One test, because each would need a deployment of its own. */
    @Test
    void everythingKeepsToTheTenantThatTheApplicationsFilterFinds() {
        try (TestApp deployed = deploy(war())) {
            app = deployed;
            theHandshakeTakesTheTenantAfterTheFilter();
            writesAndChangesStayInTheirTenant();
            aPolicysBeansReadTheViewersTenant();
            aWriteToASharedRecordKeepsOtherTenantsLinks();
            aTransactionKeepsToItsTenant();
            onlyTheTenantOfARequestHearsOfItsCommit();
            theSameNameInAnotherTenantHasAnotherTag();
            disconnectMeansTheCallersTenant();
        }
    }

    private void theHandshakeTakesTheTenantAfterTheFilter() {
        assertThat(whoIs(in("acme", "ann").cable())).isEqualTo("ann of acme");
        assertThat(whoIs(app.as("ann@initech").cable())).isEqualTo("ann@initech of initech");
        assertThat(whoIs(app.anonymous().with("X-Tenant", "acme").cable())).isEqualTo("null of acme");
        assertThat(whoIs(app.as("ann").cable())).isEqualTo("ann of null");

        Caller inSession = app.signIn("bob");
        inSession.with("X-Tenant", "globex").get("api/harness/caller").ok();
        assertThat(whoIs(inSession.cable())).isEqualTo("bob of globex");

        String ticket = app.bearer("cy", Instant.now().plusSeconds(600))
                .with("X-Tenant", "acme")
                .post("live-record/ticket", "{}")
                .object()
                .getString("ticket");
        CableSocket withTicket = app.anonymous()
                .with("X-Tenant", "globex")
                .socket("live-record/cable", "actioncable-v1-json", "liverecord-ticket." + ticket);
        assertThat(whoIs(withTicket)).isEqualTo("cy of acme");
    }

    private void writesAndChangesStayInTheirTenant() {
        Caller acme = in("acme", "ann");
        Caller globex = in("globex", "ann");
        try (LiveClient ofAcme = connect("acme");
                LiveClient ofGlobex = connect("globex");
                LiveClient ofNobody = LiveClient.connect(app.base())) {
            LiveRecords acmes = ofAcme.query("Project", Where.all());
            LiveRecords globexes = ofGlobex.query("Project", Where.all());

            Reply created =
                    acme.with("Idempotency-Key", "first").post(PROJECTS, Map.of("name", "anvil", "lead", "ann"));
            globex.with("Idempotency-Key", "first")
                    .post(PROJECTS, Map.of("name", "laser"))
                    .ok();
            acme.post("api/tenants/projects/rocket", null).ok();
            globex.post("api/tenants/projects/lair", null).ok();

            acmes.awaitCount(count -> count == 2);
            globexes.awaitCount(count -> count == 2);
            assertThat(names(acmes)).containsExactly("anvil", "rocket");
            assertThat(names(globexes)).containsExactly("laser", "lair");
            assertThat(ofNobody.query("Project", Where.all()).records()).isEmpty();

            String id = created.object().get("id").toString();
            assertThat(globex.patch(PROJECTS + "/" + id, Map.of("name", "ours")).status())
                    .isEqualTo(404);
            assertThat(globex.delete(PROJECTS + "/" + id).status()).isEqualTo(404);
            assertThat(app.as("ann").delete(PROJECTS + "/" + id).status()).isEqualTo(404);
            assertThat(app.as("ann").post(PROJECTS, Map.of("name", "stray")).status())
                    .isEqualTo(403);
            assertThat(globex.get("api/tenants/projects/" + id).body()).isEqualTo("null");
            assertThat(acme.get("api/tenants/projects/" + id).body()).contains("anvil");
            assertThat(acme.patch(PROJECTS + "/" + id, Map.of("name", "ours")).body())
                    .contains("ours");

            String author = acme.post("live-record/viewer", "{}").object().getString("viewer");
            assertThat(globex.with("LiveRecord-Author", author)
                            .post(PROJECTS, Map.of("name", "late"))
                            .status())
                    .isEqualTo(401);
        }
    }

    /** Ann leads a project of acme's only. One round reads the new country for both tenants. */
    private void aPolicysBeansReadTheViewersTenant() {
        try (LiveClient ofAcme = connect("acme");
                LiveClient ofGlobex = connect("globex")) {
            LiveRecords acmes = ofAcme.query("Country", Where.all());
            LiveRecords globexes = ofGlobex.query("Country", Where.all());

            in("acme", "ann").post("api/tenants/countries/pe/Peru", null).ok();

            acmes.awaitCount(count -> count == 1);
            globexes.awaitCount(count -> count == 1);
            assertThat(names(acmes)).containsExactly("Peru");
            assertThat(globexes.records().get(0)).containsOnlyKeys("id");
        }
    }

    private void aWriteToASharedRecordKeepsOtherTenantsLinks() {
        app.sql("INSERT INTO t_country_project (country, project) SELECT 'pe', id FROM t_project");

        Reply reply = in("acme", "ann").patch("live-record/records/Country/pe", Map.of("project_ids", List.of()));

        assertThat(reply.ok().object().getJsonObject("record").getJsonArray("project_ids"))
                .isEmpty();
        assertThat(app.sql("SELECT name FROM t_project JOIN t_country_project ON project = id ORDER BY name"))
                .hasToString("[[\"lair\"],[\"laser\"]]");
    }

    private void aTransactionKeepsToItsTenant() {
        Caller acme = in("acme", "ann").with("Idempotency-Key", "together");
        Caller globex = in("globex", "ann").with("Idempotency-Key", "together");
        Map<String, ?> rename =
                Map.of("method", "PATCH", "model", "Project", "id", "~p", "attributes", Map.of("name", "final"));
        Map<String, ?> both = Map.of("writes", List.of(insert("draft"), rename));

        int acmes = firstId(acme.post(TRANSACTION, both));
        Map<String, ?> removal = Map.of("method", "DELETE", "model", "Project", "id", acmes);
        assertThat(globex.post(TRANSACTION, Map.of("writes", List.of(insert("draft"), removal)))
                        .status())
                .isEqualTo(404);
        int globexes = firstId(globex.post(TRANSACTION, both));

        assertThat(app.sql("SELECT name FROM t_project WHERE name IN ('draft', 'final')"))
                .hasToString("[[\"final\"],[\"final\"]]");
        assertThat(acme.get("api/tenants/projects/" + acmes).body()).contains("final");
        assertThat(globex.get("api/tenants/projects/" + globexes).body()).contains("final");
        assertThat(acme.get("api/tenants/projects/" + globexes).body()).isEqualTo("null");
        assertThat(globex.get("api/tenants/projects/" + acmes).body()).isEqualTo("null");
    }

    /** Globex's requests name the same client and come first, so a word of them would arrive before acme's. */
    private void onlyTheTenantOfARequestHearsOfItsCommit() {
        try (CableSocket ofAcme = in("acme", "ann").cable()) {
            List<Object> hello = Arrays.asList("hello", null, "page");
            List<Object> open = List.of("open", 1, Map.of("kind", "query", "model", "Project"));
            ofAcme.subscribe(SYNC);
            ofAcme.perform(SYNC, Map.of("action", "sync", "ops", List.of(hello, open, List.of("end"))));
            firstMessageWith(ofAcme, "ready");

            Map<String, ?> writes = Map.of("writes", List.of(insert("heard")));
            in("globex", "ann")
                    .with("Idempotency-Key", "page.1")
                    .post(TRANSACTION, writes)
                    .ok();
            in("acme", "ann")
                    .with("Idempotency-Key", "page.2")
                    .post(TRANSACTION, writes)
                    .ok();
            assertThat(firstMessageWith(ofAcme, "wrote")).contains("page.2/0").doesNotContain("page.1");

            String own = "api/tenants/projects/marked";
            in("globex", "ann")
                    .with("LiveRecord-Request", "page.3")
                    .post(own, null)
                    .ok();
            in("acme", "ann")
                    .with("LiveRecord-Request", "page.4")
                    .post(own, null)
                    .ok();
            assertThat(firstMessageWith(ofAcme, "committed"))
                    .contains("page.4", "marked")
                    .doesNotContain("page.3");
        }
    }

    /** A browser keeps stored records and waiting writes under this tag. */
    private void theSameNameInAnotherTenantHasAnotherTag() {
        String acmes = tagOf(in("acme", "ann"));
        assertThat(List.of(acmes, tagOf(in("globex", "ann")), tagOf(app.as("ann"))))
                .doesNotHaveDuplicates();

        Map<String, ?> writes = Map.of("writes", List.of(insert("stored")));
        assertThat(in("globex", "ann")
                        .with("LiveRecord-Author", acmes)
                        .post(TRANSACTION, writes)
                        .status())
                .isEqualTo(401);
        in("acme", "ann")
                .with("LiveRecord-Author", acmes)
                .post(TRANSACTION, writes)
                .ok();
    }

    private void disconnectMeansTheCallersTenant() {
        CableSocket ofAcme = in("acme", "dee").cable();
        CableSocket ofGlobex = in("globex", "dee").cable();

        in("acme", "ann").post("api/tenants/disconnect/dee", null).ok();
        ofAcme.awaitClosed();
        assertThat(whoIs(ofGlobex)).isEqualTo("dee of globex");

        in("acme", "ann").post("api/tenants/disconnect/dee/everywhere", null).ok();
        ofGlobex.awaitClosed();
    }

    private static TestWar war() {
        boolean isHibernate = System.getProperty("arquillian.launch").equals("wildfly");
        String unit = TestWar.unit("test", TestWar.DATA_SOURCE, TestWar.MAPPING_FILE, "create")
                .replace(
                        "<properties>",
                        "<properties><property name=\"hibernate.tenant_identifier_resolver\" value=\""
                                + HibernateResolver.class.getName() + "\"/>");
        return TestWar.named("tenants")
                .packageOf(Project.class)
                .units(unit)
                .customise(war -> war.deleteClass(isHibernate ? RequestTenant.class : HibernateResolver.class));
    }

    private Caller in(String tenant, String name) {
        return app.as(name).with("X-Tenant", tenant);
    }

    private LiveClient connect(String tenant) {
        String ann = "Basic " + Base64.getEncoder().encodeToString("ann:".getBytes(UTF_8));
        return LiveClient.connect(app.base(), Map.of("Authorization", ann, "X-Tenant", tenant));
    }

    private static Map<String, ?> insert(String name) {
        return Map.of("method", "POST", "model", "Project", "temporaryId", "~p", "attributes", Map.of("name", name));
    }

    private static int firstId(Reply reply) {
        return reply.ok().object().getJsonArray("writes").getJsonObject(0).getInt("id");
    }

    private static String tagOf(Caller caller) {
        return caller.post("live-record/viewer", "{}").object().getString("viewer");
    }

    private static String firstMessageWith(CableSocket socket, String operation) {
        return socket.awaitMessage(SYNC, message -> message.toString().contains("[\"" + operation + "\""))
                .toString();
    }

    private static List<String> names(LiveRecords records) {
        return records.records().stream()
                .map((JsonObject record) -> record.getString("name"))
                .toList();
    }

    private static String whoIs(CableSocket socket) {
        socket.subscribe(CHANNEL);
        socket.perform(CHANNEL, Map.of("action", "whoAmI"));
        return ((JsonString) socket.awaitMessage(CHANNEL, any -> true)).getString();
    }
}

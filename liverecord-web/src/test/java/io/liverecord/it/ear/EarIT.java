package io.liverecord.it.ear;

import static io.liverecord.it.harness.TestEar.Place.EJB_MODULE;
import static io.liverecord.it.harness.TestEar.Place.LIB;
import static io.liverecord.it.harness.TestEar.Place.WAR;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.Where;
import io.liverecord.it.extra.ear.Crate;
import io.liverecord.it.extra.ear.CratePolicy;
import io.liverecord.it.extra.ear.Depot;
import io.liverecord.it.extra.ear.DepotServlet;
import io.liverecord.it.extra.ear.OrderListener;
import io.liverecord.it.extra.ear.OrderServlet;
import io.liverecord.it.extra.ear.Orders;
import io.liverecord.it.extra.ear.Pass;
import io.liverecord.it.extra.ear.PassPolicy;
import io.liverecord.it.extra.ear.WildFlyQueue;
import io.liverecord.it.harness.DeploymentFailure;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.ServerLog;
import io.liverecord.it.harness.TestApp;
import io.liverecord.it.harness.TestEar;
import io.liverecord.it.harness.TestEar.Place;
import io.liverecord.it.harness.TestWar;
import io.liverecord.test.LiveClient;
import io.liverecord.test.LiveRecords;
import jakarta.json.JsonObject;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.spec.JavaArchive;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Needs the whole platform, which Payara Micro is not. On Payara it runs with {@code -Ppayara-server}. */
@Tag("platform")
class EarIT extends OnServer {
    private static final String LAYOUT = "liverecord-cdi in lib/, liverecord-ejb as an EJB module";

    @ParameterizedTest(name = "entities in {0}")
    @EnumSource(names = {"EJB_MODULE", "LIB"})
    void writesFromEveryModuleReachThoseWhoMaySeeThem(Place entities) {
        ServerLog log = ServerLog.fromNow();
        TestEar ear = depot("depot-" + entities, entities, TestWar.MAPPING_FILE)
                .liveRecord(LIB, EJB_MODULE, WAR)
                .secondWar("office", DepotServlet.class);
        try (TestApp app = deploy(ear);
                LiveClient ann = connect(app, "ann");
                LiveClient bob = connect(app, "bob")) {
            write(app, "admit/ann");
            LiveRecords crates = ann.query("Crate", Where.all());
            LiveRecords bobs = bob.query("Crate", Where.all());
            LiveRecords passes = bob.query("Pass", Where.all());
            awaitLabel(crates, "first", "start-up");

            for (String way : List.of("second-war", "timer", "native")) {
                write(app, way + "/first");
                awaitLabel(crates, "first", way);
            }
            app.as("ann")
                    .patch("live-record/records/Crate/first", Map.of("label", "client"))
                    .ok();
            awaitLabel(crates, "first", "client");
            assertThat(app.as("bob")
                            .patch("live-record/records/Crate/first", Map.of("label", "no"))
                            .status())
                    .isEqualTo(403);
            assertThat(bobs.records()).isEmpty();

            write(app, "admit/bob");
            awaitLabel(bobs, "first", "client");
            assertThat(passes.await(all -> !all.isEmpty()))
                    .map(pass -> pass.getString("id"))
                    .containsExactly("bob");
            assertThat(log.text()).contains("LiveRecord uses the persistence unit");
        }
    }

    @Test
    void aMessageDrivenBeanInAThirdModuleIsHeard() {
        JavaArchive orders = TestEar.jar("depot-orders", Orders.class, OrderListener.class);
        if (System.getProperty("arquillian.launch").equals("wildfly")) {
            orders.addClass(WildFlyQueue.class);
        }
        TestEar ear = depot("depot", EJB_MODULE, TestWar.MAPPING_FILE)
                .liveRecord(LIB, EJB_MODULE, WAR)
                .add(EJB_MODULE, orders)
                .secondWar("office", DepotServlet.class, OrderServlet.class);
        try (TestApp app = deploy(ear);
                LiveClient ann = connect(app, "ann")) {
            write(app, "admit/ann");
            LiveRecords crates = ann.query("Crate", Where.all());

            write(app, "message/second");

            awaitLabel(crates, "second", "message");
        }
    }

    @ParameterizedTest(name = "cdi in {0}, ejb in {1}, web in {2}")
    @CsvSource({"LIB, LIB, LIB", "LIB, LIB, WAR", "LIB, EJB_MODULE, LIB"})
    void aWrongLayoutIsRefusedWithTheRightOne(Place cdi, Place ejb, Place web) {
        assertRefused(
                depot("misplaced-" + ejb + "-" + web, LIB, TestWar.MAPPING_FILE).liveRecord(cdi, ejb, web), LAYOUT);
    }

    @Test
    void aUnitWithoutTheMappingFileIsRefused() {
        assertRefused(depot("unmapped", EJB_MODULE, "").liveRecord(LIB, EJB_MODULE, WAR), TestWar.MAPPING_FILE);
    }

    @Test
    void aSettingInALibraryHolds() {
        TestEar ear = depot("configured", LIB, TestWar.MAPPING_FILE)
                .liveRecord(LIB, EJB_MODULE, WAR)
                .add(LIB, settings("live"));
        try (TestApp app = deploy(ear)) {
            assertThat(app.anonymous().post("live/viewer", Map.of()).status()).isEqualTo(200);
        }
    }

    @Test
    void aSettingInTheWarAloneIsRefused() {
        TestEar ear = depot("misconfigured", LIB, TestWar.MAPPING_FILE)
                .liveRecord(LIB, EJB_MODULE, WAR)
                .add(WAR, settings("live"));

        assertRefused(ear, "the settings [liverecord.path] are in one module");
    }

    @Test
    void aSecondCopyOfTheJarsIsRefused() {
        TestEar ear = depot("doubled", LIB, TestWar.MAPPING_FILE)
                .liveRecord(LIB, EJB_MODULE, WAR)
                .add(WAR, TestEar.library("ejb"));

        assertRefused(ear, LAYOUT);
    }

    private static TestEar depot(String name, Place entities, String mappingFile) {
        JavaArchive model = TestEar.withUnits(
                TestEar.jar(
                        entities == LIB ? "depot-model" : "depot-entities", Crate.class, Pass.class, CratePolicy.class),
                TestWar.unit("depot", TestWar.DATA_SOURCE, mappingFile, "create"));
        TestEar ear = TestEar.named(name).war(war -> war.addClass(PassPolicy.class));
        JavaArchive beans = (entities == LIB ? TestEar.jar("depot-entities") : model).addClass(Depot.class);
        return (entities == LIB ? ear.add(LIB, model) : ear).add(EJB_MODULE, beans);
    }

    private static JavaArchive settings(String path) {
        return TestEar.jar("depot-settings")
                .addAsManifestResource(new StringAsset("liverecord.path=" + path), "microprofile-config.properties");
    }

    private static LiveClient connect(TestApp app, String name) {
        String credentials = Base64.getEncoder().encodeToString((name + ":").getBytes(UTF_8));
        return LiveClient.connect(app.base(), Map.of("Authorization", "Basic " + credentials), PATIENCE);
    }

    private static void write(TestApp app, String order) {
        app.anonymous().post("/office/depot/" + order, null).ok();
    }

    private static void awaitLabel(LiveRecords crates, String id, String label) {
        JsonObject found = crates.awaitRecord(crate -> crate.getString("label").equals(label));
        assertThat(found.getString("id")).isEqualTo(id);
        assertThat(found).containsKey("dock");
    }

    private static void assertRefused(TestEar ear, String fix) {
        assertThatThrownBy(() -> deploy(ear).close())
                .isInstanceOf(DeploymentFailure.class)
                .hasMessageContaining(fix);
    }
}

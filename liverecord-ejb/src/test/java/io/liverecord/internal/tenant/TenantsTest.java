package io.liverecord.internal.tenant;

import static io.liverecord.internal.tenant.Helpdesk.addAgent;
import static io.liverecord.internal.tenant.Helpdesk.addQueue;
import static io.liverecord.internal.tenant.Helpdesk.addTicket;
import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.dispatch.TestClient;
import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.dispatch.TestQuery;
import io.liverecord.internal.feed.ModelFeed;
import io.liverecord.internal.feed.ModelFeeds;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import io.liverecord.internal.tenant.Helpdesk.Agent;
import io.liverecord.internal.tenant.Helpdesk.Product;
import io.liverecord.internal.tenant.Helpdesk.Queue;
import io.liverecord.internal.tenant.Helpdesk.Ticket;
import io.liverecord.testing.Dbms;
import jakarta.persistence.EntityManager;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Two tenants each have a person called ann. Off a request, Hibernate's resolver falls back on the tenant "main". */
@ParameterizedClass
@MethodSource(Stack.SELECTED)
@Tag(Dbms.CONTRACT)
class TenantsTest {
    private static TestLog log;

    @Parameter
    Stack stack;

    private TestEngine engine;
    private TestClient ofAcme;
    private TestClient ofMain;

    @BeforeParameterizedClassInvocation
    static void open(Stack stack) {
        log = Helpdesk.open(stack, "main");
    }

    @AfterParameterizedClassInvocation
    static void close() {
        log.close();
    }

    @BeforeEach
    void fill() {
        log.sql(
                "DELETE FROM product_queue; DELETE FROM Ticket; DELETE FROM Agent; DELETE FROM Queue; DELETE FROM Product");
        log.factory().getCache().evictAll();
        write("main", manager -> {
            manager.persist(new Product());
            addQueue(manager, 1);
            addTicket(manager, 10, 1);
        });
        write("acme", manager -> {
            addQueue(manager, 2);
            addTicket(manager, 20, 2);
            addTicket(manager, 21, 2);
        });
        log.sql("INSERT INTO product_queue (product_id, queue_id) VALUES (1, 1), (1, 2)");
        engine = new TestEngine(log);
        ofAcme = Helpdesk.connect(engine, "ann", "acme");
        ofMain = Helpdesk.connect(engine, "ann", "main");
    }

    @Test
    void equalQueriesLoadCountAndFollowEachTenantsOwnRows() {
        TestQuery acmes = ofAcme.query("Ticket", "{'sort':'points desc','limit':2}");
        TestQuery mains = ofMain.query("Ticket", "{'sort':'points desc','limit':2}");
        TestQuery acmeQueues = ofAcme.query("Queue", "{}");
        TestQuery mainQueues = ofMain.query("Queue", "{}");
        engine.settle();
        assertThat(List.of(acmes.ids, acmes.count, acmeQueues.ids))
                .containsExactly(List.of("20", "21"), 2, List.of("2"));
        assertThat(List.of(mains.ids, mains.count, mainQueues.ids)).containsExactly(List.of("10"), 1, List.of("1"));
        ofMain.takeOps();

        write("acme", manager -> {
            addTicket(manager, 22, 2).points = 5;
            manager.remove(manager.find(Ticket.class, 20L));
            manager.find(Queue.class, 2L).name = "sales";
        });
        engine.settle();

        assertThat(acmes.ids).containsExactly("22", "21");
        assertThat(ofAcme.record("Queue", 2).getString("name")).isEqualTo("sales");
        assertThat(ofMain.takeOps()).isEmpty();
    }

    @Test
    void oneRoundServesTheChangesOfBothTenants() {
        ofAcme.autoload("Queue", "{}", false);
        ofMain.autoload("Queue", "{}", false);
        engine.settle();

        write("acme", manager -> addQueue(manager, 4));
        write("main", manager -> addQueue(manager, 3));
        engine.cycle();

        assertThat(ofAcme.records("Queue")).containsOnlyKeys("4");
        assertThat(ofMain.records("Queue")).containsOnlyKeys("3");
    }

    @Test
    void anotherTenantsRecordCannotBeFollowedById() {
        ofMain.follow("Queue", 1, 2);
        ofAcme.follow("Queue", 1, 2);
        engine.settle();
        log.publisher().changed(Queue.class, List.of(1L, 2L));
        engine.settle();

        assertThat(ofMain.records("Queue")).containsOnlyKeys("1");
        assertThat(ofAcme.records("Queue")).containsOnlyKeys("2");
    }

    @Test
    void aViewerWithNoTenantGetsOnlyTheSharedRecords() {
        TestClient nobody = Helpdesk.connect(engine, "ann", null);
        TestQuery queues = nobody.query("Queue", "{}");
        TestQuery products = nobody.query("Product", "{'include':['tickets','queues']}");
        nobody.follow("Ticket", 10, 20);
        engine.settle();
        write("main", manager -> {
            addQueue(manager, 3);
            manager.find(Product.class, 1L).name = "rocket";
        });
        engine.settle();

        assertThat(queues.error).isNull();
        assertThat(queues.count).isZero();
        assertThat(products.ids).containsExactly("1");
        assertThat(nobody.record("Product", 1).getString("name")).isEqualTo("rocket");
        assertThat(nobody.records("Queue")).isEmpty();
        assertThat(nobody.records("Ticket")).isEmpty();
    }

    @Test
    void aSharedRecordLeadsOnlyToTheViewersOwnTenant() {
        TestQuery mains = ofMain.query("Product", "{'where':{'queues_id_eq':2}}");
        TestQuery acmes = ofAcme.query("Product", "{'where':{'queues_id_eq':2}}");
        ofMain.query("Product", "{'include':['tickets','queues']}");
        ofAcme.query("Product", "{'include':['tickets','queues']}");
        engine.settle();
        for (String name : List.of("anvil", "rocket")) {
            write("acme", manager -> manager.find(Product.class, 1L).name = name);
            engine.settle();

            assertThat(mains.ids).isEmpty();
            assertThat(acmes.ids).containsExactly("1");
            assertThat(ofMain.record("Product", 1).getString("name")).isEqualTo(name);
            assertThat(ofMain.records("Ticket")).containsOnlyKeys("10");
            assertThat(ofAcme.records("Ticket")).containsOnlyKeys("20", "21");
            assertThat(ofMain.records("Queue")).containsOnlyKeys("1");
            assertThat(ofMain.record("Product", 1).get("queue_ids")).hasToString("[1]");
            assertThat(ofAcme.record("Product", 1).get("queue_ids")).hasToString("[2]");
        }
    }

    @Test
    void aRowThatSqlMovesToAnotherTenantGoesThere() {
        TestQuery acmes = ofAcme.query("Queue", "{}");
        TestQuery mains = ofMain.query("Queue", "{}");
        write("acme", manager -> addQueue(manager, 4));
        engine.settle();

        write("acme", manager -> {
            manager.find(Queue.class, 4L).name = "sold";
            manager.flush();
            manager.createNativeQuery("UPDATE Queue SET " + Helpdesk.tenantColumn(log) + " = 'main' WHERE id = 4")
                    .executeUpdate();
            log.publisher().changed(Queue.class, List.of(4L));
        });
        engine.settle();

        assertThat(acmes.ids).containsExactly("2");
        assertThat(mains.ids).containsExactly("1", "4");
    }

    @Test
    void aBulkStatementReachesItsTenant() {
        ofAcme.query("Ticket", "{}");
        ofMain.query("Ticket", "{}");
        engine.settle();

        write(
                "acme",
                manager ->
                        manager.createQuery("UPDATE Ticket t SET t.points = 7").executeUpdate());
        engine.settle();

        assertThat(ofAcme.record("Ticket", 21).getInt("points")).isEqualTo(7);
        assertThat(ofMain.record("Ticket", 10).getInt("points")).isZero();
    }

    @Test
    void aChangeCostsNoStatementForTheOtherTenants() {
        TestQuery acmes = ofAcme.query("Ticket", "{}");
        engine.settle();
        List<String> alone = engine.statementsFor(() -> changeTicketsAndAgents(30));
        for (int i = 0; i < 20; i++) {
            Helpdesk.connect(engine, "ann", "tenant " + i).query("Ticket", "{}");
        }
        engine.settle();
        engine.settle();

        List<String> amongMany = engine.statementsFor(() -> changeTicketsAndAgents(31));

        assertThat(acmes.ids).containsExactly("20", "21", "30", "31");
        assertThat(amongMany).hasSameSizeAs(alone);
    }

    @Test
    void aRightThatIsWithdrawnPastJpaIsWithdrawnInItsTenantAlone() {
        TestQuery acmes = ofAcme.query("Ticket", "{}");
        TestQuery mains = ofMain.query("Ticket", "{}");
        engine.settle();
        engine.settle();

        log.sql("UPDATE Agent SET person = 'bob' WHERE id = 2");
        log.publisher().changed(Agent.class, List.of(2L));
        engine.settle();

        assertThat(acmes.ids).isEmpty();
        assertThat(mains.ids).containsExactly("10");
    }

    @Test
    void anUnreadableRowIsFoundAndMendedInItsTenant() {
        TestQuery acmes = ofAcme.query("Ticket", "{}");
        engine.settle();
        log.sql("ALTER TABLE Ticket DROP COLUMN due; ALTER TABLE Ticket ADD due varchar(20)");

        for (String due : List.of("SOMEDAY", "MONDAY")) {
            log.sql("UPDATE Ticket SET due = '" + due + "' WHERE id = 20");
            log.publisher().changed(Ticket.class, List.of(20L));
            engine.settle();

            assertThat(acmes.ids).isEqualTo(due.equals("MONDAY") ? List.of("20", "21") : List.of("21"));
        }
    }

    @Test
    void aClientThatResumesInAnotherTenantLosesWhatItHad() {
        TestQuery tickets = ofAcme.query("Ticket", "{}");
        engine.settle();

        ofAcme.connect(engine, engine.viewer("ann").inTenant("main"));
        engine.settle();

        assertThat(tickets.ids).containsExactly("10");
        assertThat(ofAcme.records("Ticket")).containsOnlyKeys("10");
    }

    @Test
    void reauthorizeKeepsToTheTenantThatItNames() {
        engine.settle();
        ofAcme.takeOps();
        ofMain.takeOps();

        log.publisher().reauthorize("ann", "acme");
        engine.settle();
        assertThat(ofAcme.takeOps()).anyMatch(op -> op.contains("resync"));
        assertThat(ofMain.takeOps()).isEmpty();

        log.publisher().reauthorize("ann");
        engine.settle();
        assertThat(ofAcme.takeOps()).anyMatch(op -> op.contains("resync"));
        assertThat(ofMain.takeOps()).anyMatch(op -> op.contains("resync"));
    }

    @Test
    void aFeedReportsItsTenantsRecords() {
        ModelFeeds feeds = new ModelFeeds(engine.engine(), engine.signals(), Settings.defaults(), System::nanoTime);
        List<String> messages = new ArrayList<>();
        List<Filter> queues = List.of(Filter.all(log.catalog().models().live("Queue")));
        feeds.open(queues, engine.viewer("ann").inTenant("acme"), false, new ModelFeed.Listener() {
            @Override
            public void message(String json) {
                messages.add(json);
            }

            @Override
            public void failed(Refusal reason) {
                throw new AssertionError(reason);
            }
        });
        engine.settle();

        write("main", manager -> addQueue(manager, 3));
        write("acme", manager -> addQueue(manager, 4));
        engine.settle();

        assertThat(messages).singleElement().asString().contains("\"creates\":{\"Queue\":{\"4\":{\"id\":4,");
    }

    private void changeTicketsAndAgents(long id) {
        write("acme", manager -> {
            addTicket(manager, id, 2);
            addAgent(manager, id, 2, "bob");
            manager.find(Ticket.class, 20L).points++;
        });
        write("acme", manager -> manager.remove(manager.find(Agent.class, id)));
    }

    private static void write(String tenant, Consumer<EntityManager> work) {
        Helpdesk.write(log, tenant, work);
    }
}

package io.liverecord.internal.tenant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.Attributes;
import io.liverecord.LiveRecord;
import io.liverecord.Viewer;
import io.liverecord.WritePolicy;
import io.liverecord.internal.deploy.Exposures;
import io.liverecord.internal.dispatch.TestClient;
import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.dispatch.TestQuery;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import io.liverecord.internal.policy.AnswerCheck;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.TenantId;
import org.junit.jupiter.api.Test;

/** The other ways to map a tenant on Hibernate, and to say which it is. */
class HibernateTenantsTest {
    @Test
    void hibernatesResolverMayAnswerNullOffARequest() {
        try (TestLog log = Helpdesk.open(Stack.HIBERNATE_POSTGRES, null)) {
            TestEngine engine = new TestEngine(log);
            TestQuery queues = Helpdesk.connect(engine, "ann", "acme").query("Queue", "{}");
            engine.settle();

            Helpdesk.write(log, "acme", manager -> Helpdesk.addQueue(manager, 1));
            engine.settle();
            log.store().prune();

            assertThat(queues.ids).containsExactly("1");
            assertThat(log.warnings()).isEmpty();
        }
    }

    @Test
    void hibernatesRootTenantSeesEveryTenant() {
        try (TestLog log = Helpdesk.open(Stack.HIBERNATE_H2, Helpdesk.ROOT)) {
            Helpdesk.write(log, "main", manager -> Helpdesk.addQueue(manager, 1));
            TestEngine engine = new TestEngine(log);
            TestQuery all = Helpdesk.connect(engine, "ann", Helpdesk.ROOT).query("Queue", "{}");
            TestQuery acmes = Helpdesk.connect(engine, "ann", "acme").query("Queue", "{}");
            TestQuery nobodys = Helpdesk.connect(engine, "ann", null).query("Queue", "{}");
            engine.settle();

            Helpdesk.write(log, "acme", manager -> Helpdesk.addQueue(manager, 2));
            Helpdesk.write(log, Helpdesk.ROOT, manager -> manager.remove(manager.find(Helpdesk.Agent.class, 2L)));
            engine.settle();

            assertThat(List.of(all.ids, acmes.ids, nobodys.ids))
                    .containsExactly(List.of("1", "2"), List.of("2"), List.of());
        }
    }

    @Test
    void aStatelessUpdateReachesTheRowsTenantWhateverItsEntitySays() {
        try (TestLog log = Helpdesk.open(Stack.HIBERNATE_H2, "main")) {
            Helpdesk.write(log, "acme", manager -> Helpdesk.addQueue(manager, 2));
            TestEngine engine = new TestEngine(log);
            TestClient client = Helpdesk.connect(engine, "ann", "acme");
            client.query("Queue", "{}");
            engine.settle();

            Helpdesk.Queue queue = new Helpdesk.Queue();
            queue.id = 2;
            queue.tenant = "main";
            queue.name = "renamed";
            log.factory().unwrap(SessionFactory.class).inStatelessSession(session -> session.update(queue));
            engine.settle();

            assertThat(client.record("Queue", 2).getString("name")).isEqualTo("renamed");
        }
    }

    @Test
    void hibernateTakesAUuidInAnEmbeddableOfASuperclassWithNoResolver() {
        String one = UUID.randomUUID().toString();
        try (TestLog log = TestLog.on(Stack.HIBERNATE_POSTGRES, Asset.class, Vehicle.class, Owner.class)
                .open()) {
            TestEngine engine = new TestEngine(log);
            TestQuery own = Helpdesk.connect(engine, "ann", one).query("Vehicle", "{}");
            TestQuery others = Helpdesk.connect(engine, "ann", UUID.randomUUID().toString())
                    .query("Vehicle", "{}");
            engine.settle();

            ThreadTenant.call(one, () -> log.persist(new Vehicle()));
            engine.settle();

            assertThat(own.ids).containsExactly("1");
            assertThat(others.count).isZero();
            assertThat(Exposures.withoutTenantResolver(log.catalog()))
                    .hasSize(2)
                    .allMatch(warning -> warning.contains("TenantResolver"));
            assertThat(log.catalog().tenants().hasProviderTenant()).isFalse();
        }
    }

    @Test
    void aMisspeltWritableAttributeOfATenantsModelIsFoundAtDeployment() {
        WritePolicy<Helpdesk.Ticket> misspelt = new WritePolicy<>() {
            @Override
            public Attributes writableAttributes(Viewer viewer) {
                return Attributes.of("ownr");
            }
        };
        try (TestLog log = TestLog.on(
                        Stack.HIBERNATE_H2,
                        Helpdesk.Ticket.class,
                        Helpdesk.Queue.class,
                        Helpdesk.Agent.class,
                        Helpdesk.Product.class)
                .policies(misspelt)
                .open()) {
            assertThatThrownBy(() -> AnswerCheck.run(log.catalog().policies(), Set.of()))
                    .hasMessageContaining("ownr");
        }
    }

    @Embeddable
    public static class Owner {
        @TenantId
        UUID organisation;
    }

    @Entity(name = "Asset")
    @Inheritance(strategy = InheritanceType.JOINED)
    @LiveRecord(visible = "id", queryable = "id")
    public static class Asset {
        @Id
        long id = 1;

        @Embedded
        Owner owner = new Owner();
    }

    @Entity(name = "Vehicle")
    public static class Vehicle extends Asset {}
}

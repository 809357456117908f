package io.liverecord.internal.tenant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.LiveRecord;
import io.liverecord.internal.dispatch.TestClient;
import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.dispatch.TestQuery;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import io.liverecord.internal.stream.StreamNames;
import jakarta.persistence.Column;
import jakarta.persistence.DiscriminatorType;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import java.util.List;
import java.util.function.Consumer;
import org.eclipse.persistence.annotations.Multitenant;
import org.eclipse.persistence.annotations.TenantDiscriminatorColumn;
import org.junit.jupiter.api.Test;

/** The other ways to map a tenant on EclipseLink, and to say which it is. */
class EclipseLinkTenantsTest {
    @Test
    void eclipseLinkTakesANumberInThePrimaryKeySoThatTenantsRepeatIds() {
        try (TestLog log = TestLog.on(Stack.ECLIPSELINK_POSTGRES, Invoice.class).open()) {
            TestEngine engine = new TestEngine(log);
            TestClient seven = Helpdesk.connect(engine, "ann", "7");
            TestClient eight = Helpdesk.connect(engine, "ann", "8");
            seven.query("Invoice", "{}");
            eight.query("Invoice", "{}");
            inFirm(log, 7, manager -> manager.persist(new Invoice("for seven")));
            TestQuery created = seven.subscribe("Invoice", "{}", false);
            engine.settle();
            seven.disconnect();

            inFirm(log, 8, manager -> manager.persist(new Invoice("for eight")));
            engine.settle();
            seven.connect(engine, engine.viewer("ann").inTenant("7"));
            engine.settle();
            assertThat(eight.record("Invoice", 1).getString("text")).isEqualTo("for eight");
            assertThat(created.matches).isEmpty();

            inFirm(log, 8, manager -> manager.remove(manager.find(Invoice.class, 1L)));
            engine.settle();
            assertThat(eight.records("Invoice")).isEmpty();
            assertThat(seven.record("Invoice", 1).getString("text")).isEqualTo("for seven");
            assertThat(log.catalog().tenants().canonical("007")).isEqualTo("7");
            assertThat(StreamNames.of("Channel", new Invoice(""), log.catalog(), () -> "7"))
                    .isNotEqualTo(StreamNames.of("Channel", new Invoice(""), log.catalog(), () -> "8"));
        }
    }

    @Test
    void eclipseLinkTakesAMappedColumnOfASuperclassAndATenantOfTheUnit() {
        try (TestLog log = TestLog.on(Stack.ECLIPSELINK_POSTGRES, Document.class, Contract.class)
                .property("eclipselink.tenant-id", 5L)
                .open()) {
            TestEngine engine = new TestEngine(log);
            assertThat(log.catalog().tenants().ofProvider()).isEqualTo("5");
            TestQuery own = Helpdesk.connect(engine, "ann", "5").query("Contract", "{}");
            TestQuery others = Helpdesk.connect(engine, "ann", "6").query("Contract", "{}");
            TestQuery nobodys = Helpdesk.connect(engine, "ann", null).query("Contract", "{}");
            engine.settle();

            log.persist(new Contract());
            log.publisher().changed(Contract.class);
            engine.settle();

            assertThat(List.of(own.count, others.count, nobodys.count)).containsExactly(1, 0, 0);
        }
    }

    @Test
    void refusesWhatOneTenantPerViewerCannotKeepApart() {
        assertThatThrownBy(
                        () -> TestLog.on(Stack.ECLIPSELINK_H2, Unfiltered.class).open())
                .hasMessageContainingAll(Unfiltered.class.getName(), "includeCriteria");
        assertThatThrownBy(() -> TestLog.on(Stack.ECLIPSELINK_H2, Invoice.class, Document.class, Contract.class)
                        .open())
                .hasMessageContainingAll("[eclipselink.tenant-id, firm]", "contextProperty");
    }

    private static void inFirm(TestLog log, int firm, Consumer<EntityManager> work) {
        ThreadTenant.call(
                Integer.toString(firm),
                () -> log.compute(manager -> {
                    work.accept(manager);
                    return firm;
                }));
    }

    @Entity(name = "Invoice")
    @LiveRecord(visible = "text", queryable = "text")
    @Multitenant
    @TenantDiscriminatorColumn(
            name = "firm",
            contextProperty = "firm",
            discriminatorType = DiscriminatorType.INTEGER,
            primaryKey = true)
    public static class Invoice {
        @Id
        long id = 1;

        String text;

        public Invoice() {}

        Invoice(String text) {
            this.text = text;
        }
    }

    @MappedSuperclass
    public abstract static class Numbered {
        @Id
        long id = 1;
    }

    @Entity(name = "Document")
    @LiveRecord(visible = "id", queryable = "id")
    @Multitenant
    @TenantDiscriminatorColumn(name = "account", discriminatorType = DiscriminatorType.INTEGER)
    public static class Document extends Numbered {
        @Column(name = "account", insertable = false, updatable = false)
        Long account;
    }

    @Entity(name = "Contract")
    public static class Contract extends Document {}

    @Entity(name = "Unfiltered")
    @LiveRecord
    @Multitenant(includeCriteria = false)
    public static class Unfiltered extends Numbered {}
}

package io.liverecord.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.liverecord.Attributes;
import io.liverecord.LiveRecord;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import io.liverecord.internal.model.JacksonIgnored;
import io.liverecord.internal.viewer.Caller;
import jakarta.json.bind.annotation.JsonbTransient;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import javax.sql.DataSource;
import org.eclipse.persistence.annotations.Multitenant;
import org.eclipse.persistence.annotations.MultitenantType;
import org.eclipse.persistence.annotations.TenantTableDiscriminator;
import org.hibernate.annotations.Filter;
import org.hibernate.annotations.FilterDef;
import org.hibernate.engine.jdbc.connections.spi.AbstractDataSourceBasedMultiTenantConnectionProviderImpl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The ways to hide data that LiveRecord cannot keep to are warned of, or refused, at deployment. */
class HiddenDataTest {
    @Test
    void warnsOfEachFilterThatASessionHasToEnable() {
        try (TestLog log = TestLog.on(Stack.HIBERNATE_H2, Tenanted.class, Order.class, RushOrder.class, Internal.class)
                .open()) {
            assertThat(log.warnings())
                    .allMatch(warning -> warning.endsWith("the policy's scope."))
                    .extracting(warning -> warning.substring(0, warning.indexOf(',')))
                    .containsExactlyInAnyOrder(
                            "Purchase has the Hibernate @Filter \"tenant\"",
                            "Purchase.notes has the Hibernate @Filter \"tenant\"");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ECLIPSELINK_POSTGRES", "HIBERNATE_POSTGRES"})
    void warnsOfRowSecurityOnTheTablesOfLiveModels(Stack stack) {
        try (TestLog log = Bank.on(stack).open()) {
            assertThat(log.warnings()).isEmpty();
            log.sql("ALTER TABLE account ENABLE ROW LEVEL SECURITY; ALTER TABLE branch_phone ENABLE ROW LEVEL SECURITY;"
                    + " ALTER TABLE audit ENABLE ROW LEVEL SECURITY");

            assertThat(log.warnings())
                    .allMatch(warning -> warning.contains("row security") && warning.contains("scope"));
            assertThat(subjects(log)).containsExactlyInAnyOrder("Account", "Branch.phones");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ECLIPSELINK_H2", "HIBERNATE_H2"})
    void warnsOfWhatJacksonIgnoresUnlessThePolicyNamesIt(Stack stack) {
        LoginPolicy policy = new LoginPolicy();
        try (TestLog log = TestLog.on(stack, Login.class, Recovery.class)
                .policies(policy)
                .roles("admin")
                .open()) {
            assertThat(log.warnings()).isEmpty();

            policy.forAdmins = Attributes.all();
            assertThat(subjects(log))
                    .containsExactlyInAnyOrder("Login.password", "Login.pin", "Login.salt", "Login.recovery.answer");
            assertThat(log.warnings()).allMatch(warning -> warning.contains("@JsonbTransient"));

            policy.forAdmins = Attributes.allBut("password", "recovery").and("salt");
            assertThat(subjects(log)).containsExactly("Login.pin");

            policy.forAdmins = Attributes.none();
            policy.queryable = Attributes.allBut("pin", "salt", "recovery");
            assertThat(subjects(log)).containsExactly("Login.password");
        }
    }

    @Test
    void warnsOnceOfAnAnswerThatOnlyARealRecordGets() {
        RecordPolicy<Login> ownerOnly = new RecordPolicy<>() {
            @Override
            public Attributes visibleAttributes(Login login, Viewer viewer) {
                return viewer.is(login.name)
                        ? Attributes.allBut("pin", "salt", "recovery").without(login.nickname)
                        : Attributes.none();
            }
        };
        ByteArrayOutputStream logged = new ByteArrayOutputStream();
        StreamHandler handler = new StreamHandler(logged, new SimpleFormatter());
        Logger logger = Logger.getLogger(JacksonIgnored.class.getName());
        logger.addHandler(handler);
        try (TestLog log = TestLog.on(Stack.HIBERNATE_H2, Login.class, Recovery.class)
                .policies(ownerOnly)
                .open()) {
            assertThat(log.warnings()).isEmpty();
            Login login = new Login();
            login.name = "ann";
            for (String hidden : List.of("name", "nickname")) {
                login.nickname = hidden;
                log.catalog().policies().visible(login, new Caller("ann", Set.of(), Set.of()));
            }
        } finally {
            logger.removeHandler(handler);
            handler.close();
        }
        assertThat(logged.toString(StandardCharsets.UTF_8)).containsOnlyOnce("Login.password is kept out of JSON");
    }

    @Test
    void refusesADatabasePerTenantOnHibernate() throws SQLException {
        String url = Stack.HIBERNATE_H2.newDatabase();
        try (TestPool pool = new TestPool(url)) {
            TestLog.Builder unit = Bank.on(Stack.HIBERNATE_H2)
                    .withoutSchemaGeneration()
                    .property("hibernate.multi_tenant_connection_provider", new PerTenant(pool.dataSource()));
            assertThatThrownBy(() -> unit.open(url))
                    .hasMessageContainingAll("a schema or a database per tenant", "discriminator");
        }
    }

    @Test
    void refusesASchemaOrATablePerTenantOnEclipseLink() {
        assertThatThrownBy(() -> TestLog.on(Stack.ECLIPSELINK_H2, Ledger.class).open())
                .hasMessageContainingAll(Ledger.class.getName(), "TABLE_PER_TENANT", "discriminator");
        assertThatThrownBy(() -> Bank.on(Stack.ECLIPSELINK_H2)
                        .withoutSchemaGeneration()
                        .property("eclipselink.multitenant.strategy", "external")
                        .open())
                .hasMessageContainingAll("a schema per tenant", "discriminator");
    }

    @Test
    void acceptsTablesPerTenantThatAreNotLiveOrInAUnitOfOneTenant() {
        try (TestLog log = TestLog.on(Stack.ECLIPSELINK_H2, Bank.Ticket.class, Archive.class)
                .open()) {
            long id = log.persist(new Bank.Ticket()).id;
            assertThat(Bank.entries(log.store(), 0)).containsExactly("CREATE Ticket " + id);
        }
        try (TestLog log = TestLog.on(Stack.ECLIPSELINK_H2, Ledger.class)
                .property("eclipselink.tenant-id", "acme")
                .open()) {
            log.sql("CREATE TABLE ledger_acme (id bigint PRIMARY KEY)");
            log.persist(new Ledger());
            assertThat(Bank.entries(log.store(), 0)).containsExactly("CREATE Ledger 1");
        }
    }

    private static List<String> subjects(TestLog log) {
        return log.warnings().stream()
                .map(warning -> warning.substring(0, warning.indexOf(' ')))
                .toList();
    }

    @MappedSuperclass
    @FilterDef(name = "tenant", defaultCondition = "1 = 0")
    @FilterDef(name = "current", defaultCondition = "1 = 1", autoEnabled = true)
    @Filter(name = "tenant")
    @Filter(name = "current")
    public abstract static class Tenanted {
        @Id
        long id;
    }

    @Entity(name = "Purchase")
    @LiveRecord
    public static class Order extends Tenanted {
        @ElementCollection
        @Filter(name = "tenant")
        Set<String> notes;
    }

    @Entity(name = "RushOrder")
    public static class RushOrder extends Order {}

    @Entity(name = "Internal")
    public static class Internal extends Tenanted {}

    @Entity(name = "Login")
    @LiveRecord
    @JsonIgnoreProperties("salt")
    public static class Login {
        @Id
        long id;

        String name;
        String salt;
        Recovery recovery;

        @JsonIgnore
        String password;

        @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
        String pin;

        @JsonIgnore
        @JsonbTransient
        String token;

        @JsonIgnore(false)
        String nickname;
    }

    @Embeddable
    public static class Recovery {
        @JsonIgnore
        String answer;
    }

    static final class LoginPolicy implements RecordPolicy<Login> {
        Attributes forAdmins = Attributes.of("name", "password");
        Attributes queryable = Attributes.none();

        @Override
        public Attributes visibleAttributes(Login login, Viewer viewer) {
            return viewer.hasRole("admin") ? forAdmins : Attributes.none();
        }

        @Override
        public Attributes queryableAttributes(Viewer viewer) {
            return queryable;
        }
    }

    @Entity(name = "Ledger")
    @LiveRecord
    @Multitenant(MultitenantType.TABLE_PER_TENANT)
    @TenantTableDiscriminator
    public static class Ledger {
        @Id
        long id = 1;
    }

    @Entity(name = "Archive")
    @Multitenant(MultitenantType.TABLE_PER_TENANT)
    @TenantTableDiscriminator
    public static class Archive {
        @Id
        long id;
    }

    @SuppressWarnings("serial")
    private static final class PerTenant extends AbstractDataSourceBasedMultiTenantConnectionProviderImpl<String> {
        private final DataSource source;

        PerTenant(DataSource source) {
            this.source = source;
        }

        @Override
        protected DataSource selectAnyDataSource() {
            return source;
        }

        @Override
        protected DataSource selectDataSource(String tenant) {
            return source;
        }
    }
}

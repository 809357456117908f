package io.liverecord.internal.tenant;

import io.liverecord.Attributes;
import io.liverecord.Dependency;
import io.liverecord.LiveRecord;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import io.liverecord.Where;
import io.liverecord.internal.dispatch.TestClient;
import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.eclipse.persistence.annotations.Multitenant;
import org.eclipse.persistence.annotations.TenantDiscriminatorColumn;
import org.hibernate.annotations.TenantId;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;

/**
 * An application whose tickets, queues and agents belong to tenants, and whose products are shared. Each entity has a
 * discriminator for either provider: Hibernate's is mapped, and EclipseLink's is not.
 */
final class Helpdesk {
    static final String ROOT = "root";

    /** What a servlet filter would set. */
    private static final ThreadLocal<String> OF_REQUEST = new ThreadLocal<>();

    private Helpdesk() {}

    /** @param fallback what Hibernate's resolver answers off a request */
    static TestLog open(Stack stack, String fallback) {
        return TestLog.on(stack, Ticket.class, Queue.class, Agent.class, Product.class)
                .property("hibernate.tenant_identifier_resolver", new Resolver(fallback))
                .policies(new TicketPolicy())
                .open();
    }

    /** Writes as the application does in a request of this tenant. */
    static void write(TestLog log, String tenant, Consumer<EntityManager> work) {
        OF_REQUEST.set(tenant);
        try {
            log.write(manager -> {
                manager.setProperty("eclipselink.tenant-id", tenant);
                manager.setProperty("eclipselink.flush-clear.cache", "DropInvalidate");
                work.accept(manager);
            });
        } finally {
            OF_REQUEST.remove();
        }
    }

    static String tenantColumn(TestLog log) {
        return log.stack().isHibernate() ? "tenant" : "company";
    }

    static TestClient connect(TestEngine engine, String name, String tenant) {
        TestClient client = engine.connect(name);
        client.connect(engine, engine.viewer(name).inTenant(tenant));
        return client;
    }

    /** A queue with this id, in which ann is an agent under the same id. */
    static void addQueue(EntityManager manager, long id) {
        Queue queue = new Queue();
        queue.id = id;
        manager.persist(queue);
        addAgent(manager, id, id, "ann");
    }

    static void addAgent(EntityManager manager, long id, long queue, String person) {
        Agent agent = new Agent();
        agent.id = id;
        agent.queue = manager.find(Queue.class, queue);
        agent.person = person;
        manager.persist(agent);
    }

    static Ticket addTicket(EntityManager manager, long id, long queue) {
        Ticket ticket = new Ticket();
        ticket.id = id;
        ticket.queue = manager.find(Queue.class, queue);
        ticket.product = manager.find(Product.class, 1L);
        manager.persist(ticket);
        return ticket;
    }

    @Entity(name = "Ticket")
    @LiveRecord
    @Multitenant
    @TenantDiscriminatorColumn(name = "company")
    public static class Ticket {
        @Id
        long id;

        @TenantId
        String tenant;

        String title = "new";
        int points;

        @Enumerated(EnumType.STRING)
        DayOfWeek due;

        @ManyToOne(fetch = FetchType.LAZY)
        @JoinColumn(name = "queue_id")
        Queue queue;

        @ManyToOne(fetch = FetchType.LAZY)
        @JoinColumn(name = "product_id")
        Product product;
    }

    @Entity(name = "Queue")
    @LiveRecord(visible = "name", queryable = "name")
    @Multitenant
    @TenantDiscriminatorColumn(name = "company")
    public static class Queue {
        @Id
        long id;

        @TenantId
        String tenant;

        String name = "support";

        @OneToMany(mappedBy = "queue")
        List<Agent> agents = new ArrayList<>();
    }

    @Entity(name = "Agent")
    @Multitenant
    @TenantDiscriminatorColumn(name = "company")
    public static class Agent {
        @Id
        long id;

        @TenantId
        String tenant;

        @Column(name = "person")
        String person;

        @ManyToOne(fetch = FetchType.LAZY)
        @JoinColumn(name = "queue_id")
        Queue queue;
    }

    @Entity(name = "Product")
    @LiveRecord(
            visible = {"name", "tickets", "queues"},
            queryable = {"name", "tickets", "queues"})
    public static class Product {
        @Id
        long id = 1;

        String name = "anvil";

        @OneToMany(mappedBy = "product")
        List<Ticket> tickets = new ArrayList<>();

        @ManyToMany
        @JoinTable(
                name = "product_queue",
                joinColumns = @JoinColumn(name = "product_id"),
                inverseJoinColumns = @JoinColumn(name = "queue_id"))
        List<Queue> queues = new ArrayList<>();
    }

    /** It knows nothing of tenants. */
    static final class TicketPolicy implements RecordPolicy<Ticket> {
        @Override
        public Attributes visibleInScope(Viewer viewer) {
            return Attributes.all();
        }

        @Override
        public Attributes queryableAttributes(Viewer viewer) {
            return Attributes.all();
        }

        @Override
        public Where scope(Viewer viewer) {
            return Where.of("queue_agents_person_eq", viewer.name());
        }

        @Override
        public List<Dependency> dependsOn() {
            return List.of(Dependency.on("queue.agents"));
        }
    }

    private record Resolver(String fallback) implements CurrentTenantIdentifierResolver<String> {
        @Override
        public String resolveCurrentTenantIdentifier() {
            return OF_REQUEST.get() == null ? fallback : OF_REQUEST.get();
        }

        @Override
        public boolean validateExistingCurrentSessions() {
            return false;
        }

        @Override
        public boolean isRoot(String tenant) {
            return ROOT.equals(tenant);
        }
    }
}

package io.liverecord.it.app.log;

import io.liverecord.LiveRecordPublisher;
import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.capture.Journal;
import io.liverecord.internal.capture.Note;
import io.liverecord.internal.log.LogStore;
import io.liverecord.internal.persistence.CurrentReads;
import jakarta.annotation.Resource;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.UserTransaction;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import javax.sql.DataSource;

/** Writes and reads in the ways that servers treat differently. An item stands on a shelf with the same id. */
@RequestScoped
@Path("log/{id}")
@Produces(MediaType.APPLICATION_JSON)
public class LogProbe {
    @PersistenceContext(unitName = "test")
    private EntityManager entities;

    @Resource
    private UserTransaction transaction;

    @Resource
    private TransactionSynchronizationRegistry registry;

    @Inject
    private LogWrites writes;

    @Inject
    private LogEvents events;

    @Inject
    private LogTimer timer;

    @Inject
    private LiveRecordPublisher publisher;

    @Inject
    private Journal journal;

    @Inject
    private LogStore store;

    @Inject
    private CurrentReads currentReads;

    @GET
    @Path("events")
    public List<String> events(@PathParam("id") long id) {
        return events.of(id);
    }

    @POST
    @Path("create")
    public void create(@PathParam("id") long id) {
        writes.inNewTransaction(manager -> {
            LogShelf shelf = new LogShelf(id, "old");
            manager.persist(shelf);
            manager.persist(new LogItem(id, shelf));
        });
    }

    @POST
    @Path("timer")
    public void updateByTimer(@PathParam("id") long id) {
        timer.updateSoon(id);
    }

    /** Runs a scenario in a {@code UserTransaction}, and tells whether that committed. */
    @POST
    @Path("write/{scenario}")
    public List<Boolean> write(@PathParam("id") long id, @PathParam("scenario") String scenario) throws Exception {
        transaction.begin();
        try {
            run(scenario, id);
            transaction.commit();
            return List.of(true);
        } catch (RollbackException refused) {
            return List.of(false);
        } finally {
            if (transaction.getStatus() != Status.STATUS_NO_TRANSACTION) {
                transaction.rollback();
            }
        }
    }

    /** The label as the application sees it, through any shared cache. */
    @GET
    @Path("cached")
    public List<Object> cached(@PathParam("id") long id) {
        boolean wasCached = entities.getEntityManagerFactory().getCache().contains(LogShelf.class, id);
        return List.of(wasCached, entities.find(LogShelf.class, id).getLabel());
    }

    /** The label by a lazy association and by a policy's own entity manager; then tampers, as a policy might. */
    @GET
    @Path("fresh")
    public List<String> fresh(@PathParam("id") long id) {
        String lazy = store.read(snapshot ->
                snapshot.entityManager().find(LogItem.class, id).getShelf().getLabel());
        return store.read(snapshot -> {
            String injected = entities.find(LogShelf.class, id).getLabel();
            entities.find(LogItem.class, id).addStock(1000);
            entities.createQuery("SELECT COUNT(i) FROM LogItem i").getSingleResult();
            snapshot.verify();
            return List.of(lazy, injected);
        });
    }

    /** The stocks of this item and the next, with a transfer committed between the two reads. */
    @POST
    @Path("transfer")
    public List<Integer> readAroundTransfer(@PathParam("id") long id) {
        return store.read(snapshot -> {
            int first = snapshot.entityManager().find(LogItem.class, id).getStock();
            writes.inNewTransaction(manager -> {
                manager.find(LogItem.class, id).addStock(-5);
                manager.find(LogItem.class, id + 1).addStock(5);
            });
            return List.of(first, entities.find(LogItem.class, id + 1).getStock());
        });
    }

    /** Whether verify() notices a failed statement. */
    @POST
    @Path("swallow")
    public List<Boolean> swallowFailure() {
        return store.read(snapshot -> {
            boolean failed = fails(() ->
                    entities.createNativeQuery("SELECT missing FROM log_item").getResultList());
            return List.of(failed, fails(snapshot::verify));
        });
    }

    @POST
    @Path("number")
    public List<Long> number() {
        store.number();
        return store.read(snapshot -> List.of(snapshot.head().position()));
    }

    /** Counts across all the server's applications. */
    @GET
    @Path("listening")
    public List<Long> listeningThreads() {
        return List.of(Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().equals("liverecord-listen"))
                .count());
    }

    /** Takes so many connections from the pool at once. */
    @POST
    @Path("connections")
    @SuppressWarnings("BanJNDI")
    public List<Integer> takeConnections(@PathParam("id") int count) throws NamingException, SQLException {
        DataSource pool = InitialContext.doLookup("java:app/jdbc/test");
        List<Connection> taken = new ArrayList<>();
        try {
            while (taken.size() < count) {
                taken.add(pool.getConnection());
            }
            return List.of(taken.size());
        } finally {
            for (Connection connection : taken) {
                connection.close();
            }
        }
    }

    private void run(String scenario, long id) {
        switch (scenario) {
            case "update" -> entities.find(LogItem.class, id).addStock(1);
            case "tag" -> entities.find(LogItem.class, id).getTags().add("new");
            case "remove" -> entities.remove(entities.find(LogItem.class, id));
            case "remove-shelf" -> entities.remove(entities.find(LogShelf.class, id));
            case "receipt" -> journal.add(Note.of(EntryKind.RECEIPT, "LogItem", String.valueOf(id)));
            case "flush-then-doom" -> {
                run("update", id);
                entities.flush();
                registry.setRollbackOnly();
                publisher.changed(LogItem.class, List.of(id));
            }
            case "inner-commits" -> {
                run("flush", id);
                writes.inNewTransaction(
                        manager -> manager.find(LogItem.class, id + 1).addStock(1));
                registry.setRollbackOnly();
            }
            case "flush" -> {
                run("update", id);
                entities.flush();
            }
            case "bulk" -> {
                entities.createQuery("UPDATE LogItem i SET i.stock = 9 WHERE i.id = " + id)
                        .executeUpdate();
                publisher.changed(LogItem.class, List.of(id));
            }
            case "flush-after-log" -> {
                publisher.changed(LogItem.class, List.of(id + 1));
                LogItem item = entities.find(LogItem.class, id);
                registry.registerInterposedSynchronization(beforeCompletion(() -> {
                    item.addStock(1);
                    entities.flush();
                }));
            }
            case "read-own" -> {
                run("update", id);
                int seen = currentReads.read(manager -> {
                    LogItem copy = manager.find(LogItem.class, id);
                    copy.addStock(1000);
                    return copy.getStock() - 1000;
                });
                entities.find(LogItem.class, id + 1).addStock(seen);
            }
            default -> throw new IllegalArgumentException(scenario);
        }
    }

    private static boolean fails(Runnable work) {
        try {
            work.run();
            return false;
        } catch (RuntimeException failure) {
            return true;
        }
    }

    private static Synchronization beforeCompletion(Runnable work) {
        return new Synchronization() {
            @Override
            public void beforeCompletion() {
                work.run();
            }

            @Override
            public void afterCompletion(int status) {}
        };
    }
}

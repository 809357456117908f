package io.liverecord.it.extra.ear;

import io.liverecord.LiveRecordPublisher;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.Resource;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.Timeout;
import jakarta.ejb.Timer;
import jakarta.ejb.TimerConfig;
import jakarta.ejb.TimerService;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;

/** Writes at start-up, when it is called, and from a timer. */
@Singleton
@Startup
public class Depot {
    @PersistenceContext
    private EntityManager manager;

    @Inject
    private LiveRecordPublisher publisher;

    @Resource
    private TimerService timers;

    @PostConstruct
    void seed() {
        store("first", "start-up");
    }

    public void store(String id, String label) {
        manager.merge(new Crate(id, label));
    }

    public void admit(String person) {
        Pass pass = new Pass();
        pass.person = person;
        manager.persist(pass);
    }

    public void relabelInSql(String id) {
        manager.createNativeQuery("UPDATE Crate SET label = 'native' WHERE id = ?")
                .setParameter(1, id)
                .executeUpdate();
        publisher.changed(Crate.class, List.of(id));
    }

    public void storeByTimer(String id) {
        timers.createSingleActionTimer(1, new TimerConfig(id, false));
    }

    @Timeout
    void fire(Timer timer) {
        store((String) timer.getInfo(), "timer");
    }
}

package io.liverecord.it.extra.ear;

import java.util.List;
import jakarta.inject.Inject;
import jakarta.annotation.Resource;
import jakarta.annotation.PostConstruct;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.Timeout;
import jakarta.ejb.TimerService;
import jakarta.ejb.TimerConfig;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSDestinationDefinition;
import jakarta.jms.Queue;
import jakarta.jms.ConnectionFactory;
import io.liverecord.LiveRecordPublisher;
import jakarta.ejb.Timer;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;

/** Writes at start-up, when it is called, from a timer and through a queue. */
@Singleton
@Startup
@JMSDestinationDefinition(name = Depot.ORDERS, interfaceName = "jakarta.jms.Queue", destinationName = "orders")
public class Depot {
    static final String ORDERS = "java:app/jms/orders";

    @PersistenceContext
    private EntityManager manager;

    @Inject
    private LiveRecordPublisher publisher;

    @Resource
    private TimerService timers;

    @Resource(lookup = "java:comp/DefaultJMSConnectionFactory")
    private ConnectionFactory messaging;

    @Resource(lookup = ORDERS)
    private Queue orders;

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
        manager.createNativeQuery("UPDATE Crate SET label = 'native' WHERE id = ?").setParameter(1, id).executeUpdate();
        publisher.changed(Crate.class, List.of(id));
    }

    public void storeByTimer(String id) {
        timers.createSingleActionTimer(1, new TimerConfig(id, false));
    }

    @TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
    public void storeByMessage(String id) {
        try (JMSContext context = messaging.createContext()) {
            context.createProducer().send(orders, id);
        }
    }

    @Timeout
    void fire(Timer timer) {
        store((String) timer.getInfo(), "timer");
    }
}

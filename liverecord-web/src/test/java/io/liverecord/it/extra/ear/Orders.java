package io.liverecord.it.extra.ear;

import jakarta.annotation.Resource;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSContext;

/** Sends to {@link OrderListener}. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class Orders {
    static final String QUEUE = "jms/orders";

    @Resource(lookup = "java:comp/DefaultJMSConnectionFactory")
    private ConnectionFactory messaging;

    public void send(String id) {
        try (JMSContext context = messaging.createContext()) {
            context.createProducer().send(context.createQueue("orders"), id);
        }
    }
}

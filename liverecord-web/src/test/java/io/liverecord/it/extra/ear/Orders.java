package io.liverecord.it.extra.ear;

import jakarta.jms.JMSDestinationDefinition;

import jakarta.annotation.Resource;
import jakarta.ejb.Stateless;
import jakarta.jms.JMSContext;
import jakarta.jms.Queue;
import jakarta.jms.ConnectionFactory;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;

/** Sends to {@link OrderListener}. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
@JMSDestinationDefinition(name = Orders.QUEUE, interfaceName = "jakarta.jms.Queue", destinationName = "orders")
public class Orders {
    static final String QUEUE = "java:global/jms/orders";

    @Resource(lookup = "java:comp/DefaultJMSConnectionFactory")
    private ConnectionFactory messaging;

    @Resource(lookup = QUEUE)
    private Queue orders;

    public void send(String id) {
        try (JMSContext context = messaging.createContext()) {
            context.createProducer().send(orders, id);
        }
    }
}

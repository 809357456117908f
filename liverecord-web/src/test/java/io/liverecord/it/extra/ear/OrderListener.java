package io.liverecord.it.extra.ear;

import jakarta.ejb.ActivationConfigProperty;
import jakarta.ejb.MessageDriven;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Inject;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageListener;

/** Receives outside the write's transaction, which the test's data source could not share with the queue. */
@MessageDriven(
        activationConfig = {
            @ActivationConfigProperty(propertyName = "destinationLookup", propertyValue = Orders.QUEUE),
            @ActivationConfigProperty(propertyName = "destinationType", propertyValue = "jakarta.jms.Queue")
        })
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class OrderListener implements MessageListener {
    @Inject
    private Depot depot;

    @Override
    public void onMessage(Message message) {
        try {
            depot.store(message.getBody(String.class), "message");
        } catch (JMSException failure) {
            throw new IllegalStateException(failure);
        }
    }
}

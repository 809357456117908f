package io.liverecord.it.extra.ear;

import jakarta.ejb.Stateless;
import jakarta.jms.JMSDestinationDefinition;

/** The other servers have the queue in their configuration: they may start a listener before they have read this. */
@Stateless
@JMSDestinationDefinition(
        name = "java:/" + Orders.QUEUE,
        interfaceName = "jakarta.jms.Queue",
        destinationName = "orders")
public class WildFlyQueue {}

package io.liverecord.internal.log;

import io.liverecord.internal.capture.Component;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;

/**
 * An enterprise bean in a WAR shares the application's {@code java:comp}. It must not suspend the caller's transaction:
 * Payara cannot resume an XA one that has ended.
 */
@Stateless(name = "LiveRecordComponent")
@TransactionAttribute(TransactionAttributeType.SUPPORTS)
public class ComponentBean implements Component {
    @Override
    public void run(Runnable work) {
        work.run();
    }
}

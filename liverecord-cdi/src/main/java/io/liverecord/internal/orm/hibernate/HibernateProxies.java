package io.liverecord.internal.orm.hibernate;

import io.liverecord.internal.orm.Orm.ProxyAccess;
import org.hibernate.proxy.HibernateProxy;

/** Loaded only where Hibernate is present. */
final class HibernateProxies implements ProxyAccess {
    private HibernateProxies() {}

    /** Returns the supertype, so that verifying the caller does not load this class. */
    static ProxyAccess create() {
        return new HibernateProxies();
    }

    @Override
    public boolean isProxy(Object entity) {
        return entity instanceof HibernateProxy;
    }

    @Override
    public Object entityOf(Object proxy) {
        return ((HibernateProxy) proxy).getHibernateLazyInitializer().getImplementation();
    }

    @Override
    public Object idOf(Object proxy) {
        return ((HibernateProxy) proxy).getHibernateLazyInitializer().getInternalIdentifier();
    }
}

package io.liverecord.internal.persistence;

import io.liverecord.internal.beans.ApplicationBeans;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.context.spi.AlterableContext;
import jakarta.enterprise.context.spi.Context;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.inject.Inject;
import jakarta.transaction.TransactionScoped;
import java.util.List;

/** The beans that live as long as a snapshot. What a policy has cached in one must not pass to the next tenant. */
@ApplicationScoped
public class ScopedBeans {
    @Inject
    private ApplicationBeans application;

    @Inject
    private BeanManager manager;

    private List<Bean<?>> beans;

    @PostConstruct
    void find() {
        beans = application.all(manager).stream()
                .filter(bean -> bean.getScope() == RequestScoped.class || bean.getScope() == TransactionScoped.class)
                .toList();
    }

    /** Call it with a request context and a transaction. */
    public void destroyAll() {
        for (Bean<?> bean : beans) {
            Context context = manager.getContext(bean.getScope());
            // The specification lets a server's transaction context keep its beans until the transaction ends.
            if (context instanceof AlterableContext alterable && context.get(bean) != null) {
                alterable.destroy(bean);
            }
        }
    }
}

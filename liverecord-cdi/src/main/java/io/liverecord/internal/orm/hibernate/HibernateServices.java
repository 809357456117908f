package io.liverecord.internal.orm.hibernate;

import java.util.Map;
import java.util.function.UnaryOperator;
import org.hibernate.boot.registry.StandardServiceInitiator;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.engine.jdbc.internal.JdbcServicesInitiator;
import org.hibernate.engine.jdbc.mutation.internal.MutationExecutorServiceInitiator;
import org.hibernate.engine.jdbc.mutation.spi.MutationExecutorService;
import org.hibernate.engine.jdbc.spi.JdbcServices;
import org.hibernate.service.Service;
import org.hibernate.service.spi.Configurable;
import org.hibernate.service.spi.ServiceContributor;
import org.hibernate.service.spi.ServiceRegistryAwareService;
import org.hibernate.service.spi.ServiceRegistryImplementor;
import org.hibernate.service.spi.Startable;
import org.hibernate.service.spi.Stoppable;
import org.hibernate.sql.exec.spi.JdbcMutationExecutor;
import org.hibernate.sql.exec.spi.JdbcSelectExecutor;

/**
 * Wraps the two services through which Hibernate executes its writes, because it has no event for a bulk statement, a
 * forced version or the columns that a collection writes. Hibernate finds this class as a service.
 */
public final class HibernateServices implements ServiceContributor {
    private static final Class<?>[] LIFECYCLE = {
        Configurable.class, ServiceRegistryAwareService.class, Startable.class, Stoppable.class
    };

    @Override
    public void contribute(StandardServiceRegistryBuilder services) {
        HibernateStatements statements = new HibernateStatements();
        services.addService(HibernateStatements.class, statements);
        services.addInitiator(new Wrapping<>(JdbcServicesInitiator.INSTANCE, jdbc -> wrap(jdbc, statements)));
        services.addInitiator(
                new Wrapping<>(MutationExecutorServiceInitiator.INSTANCE, rows -> wrap(rows, statements)));
    }

    private static JdbcServices wrap(JdbcServices jdbc, HibernateStatements statements) {
        JdbcMutationExecutor mutations =
                Interception.of(JdbcMutationExecutor.class, jdbc.getJdbcMutationExecutor(), statements::aroundMutation);
        JdbcSelectExecutor selects =
                Interception.of(JdbcSelectExecutor.class, jdbc.getJdbcSelectExecutor(), statements::aroundSelect);
        return Interception.of(
                JdbcServices.class,
                jdbc,
                (method, arguments, proceed) -> switch (method) {
                    case "getJdbcMutationExecutor" -> mutations;
                    case "getJdbcSelectExecutor" -> selects;
                    default -> proceed.call();
                },
                LIFECYCLE);
    }

    private static MutationExecutorService wrap(MutationExecutorService rows, HibernateStatements statements) {
        return Interception.of(MutationExecutorService.class, rows, statements::aroundCreatingExecutor, LIFECYCLE);
    }

    private record Wrapping<S extends Service>(StandardServiceInitiator<S> standard, UnaryOperator<S> wrap)
            implements StandardServiceInitiator<S> {
        @Override
        public Class<S> getServiceInitiated() {
            return standard.getServiceInitiated();
        }

        @Override
        public S initiateService(Map<String, Object> settings, ServiceRegistryImplementor registry) {
            return wrap.apply(standard.initiateService(settings, registry));
        }
    }
}

package io.liverecord.internal.beans;

import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.AmbiguousResolutionException;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.BeforeShutdown;
import jakarta.enterprise.inject.spi.Decorator;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.Interceptor;
import jakarta.enterprise.inject.spi.ProcessBean;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The beans of every module. In an EAR, this library's own bean manager sees only those in {@code lib/}, while policies and
 * the rest of LiveRecord are in modules. An extension hears of them all.
 */
public class ApplicationBeans implements Extension {
    private final Set<Bean<?>> beans = ConcurrentHashMap.newKeySet();
    private final Queue<CreationalContext<?>> created = new ConcurrentLinkedQueue<>();

    void note(@Observes ProcessBean<?> event) {
        if (!(event.getBean() instanceof Decorator || event.getBean() instanceof Interceptor)) {
            beans.add(event.getBean());
        }
    }

    void destroyDependentBeans(@Observes BeforeShutdown event) {
        created.forEach(CreationalContext::release);
    }

    /** With the server's own, of which an extension may not hear. */
    public Set<Bean<?>> all(BeanManager manager) {
        Set<Bean<?>> all = new HashSet<>(manager.getBeans(Object.class, Any.Literal.INSTANCE));
        all.addAll(beans);
        return all;
    }

    /** Those of this type, with any qualifier. If some are enabled alternatives, only the one that wins. */
    public Set<Bean<?>> ofType(BeanManager manager, Class<?> type) {
        return chosen(
                manager,
                all(manager).stream()
                        .filter(bean -> bean.getTypes().contains(type))
                        .collect(Collectors.toSet()));
    }

    /**
     * What {@code @Inject} would give if one module had all beans, or null. Keep it, since a dependent bean is made anew by
     * each call.
     *
     * @throws AmbiguousResolutionException if there are several
     */
    public <T> @Nullable T find(BeanManager manager, Class<T> type) {
        Set<Bean<?>> found = all(manager).stream()
                .filter(bean ->
                        bean.getTypes().contains(type) && bean.getQualifiers().contains(Default.Literal.INSTANCE))
                .collect(Collectors.toSet());
        return found.isEmpty() ? null : reference(manager, manager.resolve(found), type);
    }

    /** A dependent bean lives until the application ends. */
    public <T> T reference(BeanManager manager, Bean<?> bean, Class<T> type) {
        CreationalContext<?> context = manager.createCreationalContext(bean);
        created.add(context);
        return type.cast(manager.getReference(bean, type, context));
    }

    /** An enabled alternative replaces the others. Several may remain. */
    public static Set<Bean<?>> chosen(BeanManager manager, Set<Bean<?>> beans) {
        try {
            return beans.isEmpty() ? beans : Set.of(manager.resolve(beans));
        } catch (AmbiguousResolutionException several) {
            return beans;
        }
    }
}

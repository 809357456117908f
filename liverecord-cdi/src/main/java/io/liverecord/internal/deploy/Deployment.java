package io.liverecord.internal.deploy;

import io.liverecord.internal.Mistakes;
import io.liverecord.internal.beans.ApplicationBeans;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.persistence.PersistenceUnitChoice;
import io.liverecord.internal.policy.AnswerCheck;
import io.liverecord.internal.policy.Policies;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.control.RequestContextController;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.inject.Inject;
import jakarta.persistence.metamodel.Metamodel;
import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jspecify.annotations.Nullable;

/** The deployed application. Settings and roles are there from the start; the catalog needs JPA, and is built on first use. */
@ApplicationScoped
public class Deployment {
    private final Set<Class<?>> classes = ConcurrentHashMap.newKeySet();

    @Inject
    private LiveRecordExtension extension;

    @Inject
    private BeanManager beanManager;

    @Inject
    private ApplicationBeans application;

    @Inject
    private PersistenceUnitChoice persistenceUnit;

    @Inject
    private Instance<RequestContextController> requestContexts;

    private Settings settings;
    private PolicyBeans policyBeans;
    private volatile Set<String> declaredRoles;
    private volatile @Nullable Catalog catalog;

    @PostConstruct
    void start() {
        settings = readSettings();
        policyBeans = new PolicyBeans(beanManager, application.all(beanManager));
        classes.addAll(extension.classes());
        declaredRoles = findRoles();
    }

    @PreDestroy
    void stop() {
        policyBeans.destroy();
    }

    public Settings settings() {
        return settings;
    }

    public Set<String> declaredRoles() {
        return declaredRoles;
    }

    /** @throws Mistakes.Found naming each mistake in the application and its fix */
    public Catalog catalog() {
        Catalog built = catalog;
        return built != null ? built : build();
    }

    /** Whether the catalog is still to be built. False inside the build, where a policy may read an entity. */
    public boolean lacksCatalog() {
        return catalog == null && !Thread.holdsLock(this);
    }

    /** Takes in classes that CDI does not show us, because they are not beans. */
    public synchronized void inspect(Collection<Class<?>> scanned) {
        classes.addAll(scanned);
        declaredRoles = findRoles();
        Catalog built = catalog;
        if (built != null) {
            checkClasses(built.models());
            catalog = new Catalog(settings, built.models(), built.policies(), declaredRoles);
        }
    }

    static Settings readSettings() {
        try {
            return Settings.from(ConfigProvider.getConfig());
        } catch (IllegalArgumentException bad) {
            throw new Mistakes.Found("LiveRecord cannot start: " + bad.getMessage());
        }
    }

    private synchronized Catalog build() {
        Catalog built = catalog;
        if (built != null) {
            return built;
        }
        RequestContextController request = requestContexts.get();
        request.activate();
        try {
            Metamodel metamodel = persistenceUnit.factory().getMetamodel();
            Tenancy.requireSharedTables(metamodel);
            Models models = Models.of(metamodel, settings);
            checkClasses(models);
            Policies policies = new Policies(models, policyBeans.create());
            AnswerCheck.run(policies, declaredRoles);
            built = new Catalog(settings, models, policies, declaredRoles);
            catalog = built;
            return built;
        } finally {
            request.deactivate();
            requestContexts.destroy(request);
        }
    }

    private void checkClasses(Models models) {
        Mistakes mistakes = new Mistakes();
        new ApplicationClasses(classes).check(models, policyBeans.classes(), mistakes);
        mistakes.throwIfAny();
    }

    private Set<String> findRoles() {
        Set<String> roles = new TreeSet<>(settings.list(Setting.ROLES));
        roles.addAll(new ApplicationClasses(classes).roles());
        if (!settings.text(Setting.INSPECTOR_ROLE).isEmpty()) {
            roles.add(settings.text(Setting.INSPECTOR_ROLE));
        }
        return Set.copyOf(roles);
    }
}

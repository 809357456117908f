package io.liverecord.internal.deploy;

import io.liverecord.LiveRecord;
import io.liverecord.NamedScope;
import io.liverecord.internal.config.Environment;
import jakarta.annotation.security.DeclareRoles;
import jakarta.annotation.security.RolesAllowed;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.AfterDeploymentValidation;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.enterprise.inject.spi.WithAnnotations;
import java.lang.System.Logger.Level;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Notes the application's classes that concern us, and rejects the mistakes that show before JPA is ready. */
public class LiveRecordExtension implements Extension {
    private static final System.Logger LOG = System.getLogger(LiveRecordExtension.class.getName());

    private final Set<Class<?>> classes = ConcurrentHashMap.newKeySet();

    void note(
            @Observes @WithAnnotations({LiveRecord.class, NamedScope.class, DeclareRoles.class, RolesAllowed.class})
                    ProcessAnnotatedType<?> event) {
        classes.add(event.getAnnotatedType().getJavaClass());
    }

    void check(@Observes AfterDeploymentValidation event) {
        try {
            Deployment.readSettings();
            new Environment(System.getenv().keySet()).warnings().forEach(warning -> LOG.log(Level.WARNING, warning));
        } catch (RuntimeException mistake) {
            event.addDeploymentProblem(mistake);
        }
    }

    public Set<Class<?>> classes() {
        return Set.copyOf(classes);
    }
}

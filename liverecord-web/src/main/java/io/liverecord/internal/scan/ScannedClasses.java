package io.liverecord.internal.scan;

import io.liverecord.LiveRecord;
import io.liverecord.RecordPolicy;
import jakarta.annotation.security.DeclareRoles;
import jakarta.annotation.security.RolesAllowed;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.annotation.HandlesTypes;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the classes that CDI does not report because they are not beans, such as a policy that lacks its scope. */
@HandlesTypes({LiveRecord.class, RecordPolicy.class, DeclareRoles.class, RolesAllowed.class})
public class ScannedClasses implements ServletContainerInitializer {
    private record Found(Set<Class<?>> classes) {}

    @Override
    public void onStartup(@Nullable Set<Class<?>> classes, ServletContext context) {
        context.setAttribute(Found.class.getName(), new Found(classes == null ? Set.of() : Set.copyOf(classes)));
    }

    public static Set<Class<?>> of(ServletContext context) {
        return context.getAttribute(Found.class.getName()) instanceof Found found ? found.classes : Set.of();
    }
}

package io.liverecord.internal.deploy;

import io.liverecord.LiveRecord;
import io.liverecord.NamedScope;
import io.liverecord.RecordPolicy;
import io.liverecord.internal.Mistakes;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.value.Types;
import jakarta.annotation.security.DeclareRoles;
import jakarta.annotation.security.RolesAllowed;
import jakarta.persistence.Entity;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** What can be learnt from classes of the application that a scan turned up. */
public record ApplicationClasses(Collection<Class<?>> classes) {
    public Set<String> roles() {
        List<AnnotatedElement> elements = new ArrayList<>();
        for (Class<?> found : classes) {
            for (Class<?> type : Types.lineage(found)) {
                elements.add(type);
                elements.addAll(List.of(type.getDeclaredMethods()));
            }
        }
        Set<String> roles = new TreeSet<>();
        for (AnnotatedElement element : elements) {
            DeclareRoles declared = element.getAnnotation(DeclareRoles.class);
            RolesAllowed allowed = element.getAnnotation(RolesAllowed.class);
            roles.addAll(declared == null ? List.of() : List.of(declared.value()));
            roles.addAll(allowed == null ? List.of() : List.of(allowed.value()));
        }
        // These stand for any role and any caller, and cannot be declared.
        roles.removeAll(Set.of("*", "**", ""));
        return roles;
    }

    /** @param policyBeans the classes of the policies that CDI knows, enabled or not */
    void check(Models models, Collection<Class<?>> policyBeans, Mistakes mistakes) {
        for (Class<?> type : classes) {
            Model model = models.of(type);
            if (type.isAnnotationPresent(LiveRecord.class) && (model == null || model.type() != type)) {
                mistakes.add(type.getName() + " has @LiveRecord, but "
                        + (type.isAnnotationPresent(Entity.class)
                                ? "is not in LiveRecord's persistence unit. List it there in persistence.xml"
                                : "is not an entity. Move the annotation to a class with @Entity")
                        + ", or remove the annotation.");
            }
            if (!isConcrete(type)) {
                continue;
            }
            if (!RecordPolicy.class.isAssignableFrom(type)) {
                checkHasNoScope(type, mistakes);
            } else if (policyBeans.stream().noneMatch(type::isAssignableFrom) && isUnannotated(type)) {
                mistakes.add(type.getName() + " is a policy, but not a CDI bean, so it would never be asked."
                        + " Add @ApplicationScoped to it, or @Vetoed if it is not meant to apply.");
            }
        }
    }

    private static void checkHasNoScope(Class<?> type, Mistakes mistakes) {
        Arrays.stream(type.getDeclaredMethods())
                .filter(method -> method.isAnnotationPresent(NamedScope.class))
                .forEach(method -> mistakes.add("@NamedScope " + type.getName() + "." + method.getName()
                        + " is not in a policy. Move it to the model's RecordPolicy."));
    }

    /** A vetoed, alternative or specialised class is left out on purpose, and so is one of our own. */
    private static boolean isUnannotated(Class<?> type) {
        return !type.getName().startsWith("io.liverecord.internal.")
                && Arrays.stream(type.getAnnotations())
                        .noneMatch(each -> each.annotationType().getName().startsWith("jakarta.enterprise.inject."));
    }

    private static boolean isConcrete(Class<?> type) {
        return !Modifier.isAbstract(type.getModifiers())
                && type.getTypeParameters().length == 0
                && type.getCanonicalName() != null
                && !type.isSynthetic();
    }
}

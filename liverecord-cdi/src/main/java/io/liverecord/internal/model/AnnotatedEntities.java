package io.liverecord.internal.model;

import io.liverecord.internal.model.MappedEntity.Persistent;
import io.liverecord.internal.model.MappedEntity.Role;
import io.liverecord.internal.orm.Orms;
import io.liverecord.internal.value.Property;
import io.liverecord.internal.value.Types;
import jakarta.persistence.Access;
import jakarta.persistence.AccessType;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.Transient;
import jakarta.persistence.Version;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Entities as their annotations describe them, for a build, which has no JPA provider and no database. */
final class AnnotatedEntities {
    private final Deque<Class<?>> waiting;

    private AnnotatedEntities(Collection<Class<?>> classes) {
        waiting = new ArrayDeque<>(classes);
    }

    /** These entities, and all that they extend or refer to. */
    static List<MappedEntity> read(Collection<Class<?>> classes) {
        AnnotatedEntities reader = new AnnotatedEntities(classes);
        Map<Class<?>, MappedEntity> entities = new HashMap<>();
        while (!reader.waiting.isEmpty()) {
            for (Class<?> type : Types.lineage(reader.waiting.remove())) {
                Entity entity = type.getAnnotation(Entity.class);
                if (entity != null && !entities.containsKey(type)) {
                    String name = entity.name().isEmpty() ? type.getSimpleName() : entity.name();
                    entities.put(type, new MappedEntity(type, name, reader.attributes(type, accessOf(type)), null));
                }
            }
        }
        return List.copyOf(entities.values());
    }

    private List<Persistent> attributes(Class<?> owner, AccessType inherited) {
        Map<String, Persistent> attributes = new TreeMap<>();
        for (Class<?> type : Types.lineage(owner)) {
            if (Stream.of(Entity.class, MappedSuperclass.class, Embeddable.class)
                    .noneMatch(type::isAnnotationPresent)) {
                continue;
            }
            Access own = type.getAnnotation(Access.class);
            AccessType access = own == null ? inherited : own.value();
            for (Field field : type.getDeclaredFields()) {
                if (isPersistent(field, access == AccessType.FIELD) && !Modifier.isTransient(field.getModifiers())) {
                    attributes.putIfAbsent(field.getName(), attribute(owner, field.getName(), field, access));
                }
            }
            for (Method method : type.getDeclaredMethods()) {
                String name = propertyName(method);
                if (name != null && isPersistent(method, access == AccessType.PROPERTY)) {
                    attributes.put(name, attribute(owner, name, method, access));
                }
            }
        }
        return List.copyOf(attributes.values());
    }

    private Persistent attribute(Class<?> owner, String name, Member member, AccessType access) {
        Property property = new Property(owner, name, member);
        boolean many = property.has(OneToMany.class) || property.has(ManyToMany.class);
        boolean one = property.has(ManyToOne.class) || property.has(OneToOne.class);
        boolean collection = many || property.has(ElementCollection.class);
        Class<?> target = target(property);
        Class<?> element = target != null ? target : AttributeReader.declaredElement(property, collection);
        waiting.add(element);
        // Read now, because an embeddable may refer to further entities.
        List<Persistent> parts =
                element.isAnnotationPresent(Embeddable.class) ? attributes(element, access) : List.of();
        Role role = property.has(Version.class) ? Role.VERSION : Role.OTHER;
        return new Persistent(name, member, role, collection, one || many, target, type -> parts);
    }

    private static @Nullable Class<?> target(Property property) {
        return Stream.<Optional<Class<?>>>of(
                        Optional.ofNullable(property.annotation(ManyToOne.class))
                                .map(ManyToOne::targetEntity),
                        Optional.ofNullable(property.annotation(OneToOne.class)).map(OneToOne::targetEntity),
                        Optional.ofNullable(property.annotation(OneToMany.class))
                                .map(OneToMany::targetEntity),
                        Optional.ofNullable(property.annotation(ManyToMany.class))
                                .map(ManyToMany::targetEntity),
                        Optional.ofNullable(property.annotation(ElementCollection.class))
                                .map(ElementCollection::targetClass))
                .flatMap(Optional::stream)
                .filter(type -> type != void.class)
                .findFirst()
                .orElse(null);
    }

    /** The place of the id's annotation decides for the whole hierarchy. */
    private static AccessType accessOf(Class<?> entity) {
        boolean onGetter = Types.lineage(entity).stream()
                .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
                .anyMatch(
                        method -> method.isAnnotationPresent(Id.class) || method.isAnnotationPresent(EmbeddedId.class));
        return onGetter ? AccessType.PROPERTY : AccessType.FIELD;
    }

    private static <M extends Member & AnnotatedElement> boolean isPersistent(M member, boolean byDefault) {
        return (byDefault || member.isAnnotationPresent(Access.class))
                && !Modifier.isStatic(member.getModifiers())
                && !member.isSynthetic()
                && !member.isAnnotationPresent(Transient.class)
                && !Orms.isWoven(member.getName());
    }

    /** Null unless the method is a getter that has a setter. */
    private static @Nullable String propertyName(Method method) {
        String capital = method.getName().replaceFirst("^(get|is)", "");
        boolean paired = Arrays.stream(method.getDeclaringClass().getDeclaredMethods())
                .anyMatch(other -> other.getName().equals("set" + capital));
        if (capital.isEmpty() || capital.equals(method.getName()) || method.getParameterCount() > 0 || !paired) {
            return null;
        }
        return capital.matches("\\p{Lu}{2}.*")
                ? capital
                : Character.toLowerCase(capital.charAt(0)) + capital.substring(1);
    }
}

package io.liverecord.internal.value;

import io.liverecord.internal.orm.Orm.Weaving;
import io.liverecord.internal.orm.Orms;
import java.lang.annotation.Annotation;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One persistent property of a class: its field and accessors, and the way to its value that the JPA provider sees. */
public final class Property {
    private final Class<?> owner;
    private final String name;
    private final @Nullable Field field;
    private final @Nullable Method getter;
    private final @Nullable Method setter;
    private final Member reader;
    private final @Nullable Member writer;
    private final Type type;

    /** @param mapped the member that the metamodel reports, which tells field access from property access */
    public Property(Class<?> owner, String name, @Nullable Member mapped) {
        this.owner = owner;
        this.name = name;
        String capital = Character.toUpperCase(name.charAt(0)) + name.substring(1);
        field = field(owner, name);
        Method conventional = first(method("get" + capital, 0), method("is" + capital, 0), method("get" + name, 0));
        getter = first(conventional, owner.isRecord() || isPrefixedFlag() ? method(name, 0) : null);
        type = Types.resolve(declaredType(mapped), owner);
        String setterName = conventional == null && isPrefixedFlag() ? name.substring(2) : capital;
        setter = method(each -> each.getName().equals("set" + setterName)
                && each.getParameterCount() == 1
                && each.getParameterTypes()[0].isAssignableFrom(Types.raw(type)));
        if (usesGetter(mapped)) {
            reader = Objects.requireNonNull(getter);
            writer = setter;
        } else {
            // A woven class loads lazy fields, and notices writes, only in the accessors that its provider added.
            reader = Objects.requireNonNull(first(woven(Weaving::getter, name, 0), field));
            writer = first(woven(Weaving::setter, name, 1), field);
        }
    }

    /** An instance of an embeddable or id class, which may be a record, with a value for each property. */
    public static Object construct(Class<?> type, List<Property> properties, List<@Nullable Object> values) {
        if (!type.isRecord()) {
            Object instance = Types.instantiate(type);
            for (int i = 0; i < properties.size(); i++) {
                properties.get(i).set(instance, values.get(i));
            }
            return instance;
        }
        List<String> names = properties.stream().map(Property::name).toList();
        RecordComponent[] components = type.getRecordComponents();
        try {
            Constructor<?> constructor = type.getDeclaredConstructor(
                    Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
            constructor.setAccessible(true);
            return constructor.newInstance(Arrays.stream(components)
                    .map(each -> names.contains(each.getName()) ? values.get(names.indexOf(each.getName())) : null)
                    .toArray());
        } catch (ReflectiveOperationException failure) {
            throw Types.unchecked(failure);
        }
    }

    public String name() {
        return name;
    }

    /** JSON-B goes by the getter, so to it a field {@code isOpen} with {@code isOpen()} is "open". */
    public String beanName() {
        return getter != null && !owner.isRecord() && getter.getName().equals(name)
                ? Character.toLowerCase(name.charAt(2)) + name.substring(3)
                : name;
    }

    public Class<?> owner() {
        return owner;
    }

    public Type type() {
        return type;
    }

    public <A extends Annotation> @Nullable A annotation(Class<A> kind) {
        A onGetter = getter == null ? null : getter.getAnnotation(kind);
        return onGetter != null || field == null ? onGetter : field.getAnnotation(kind);
    }

    public Stream<Annotation> annotations() {
        return Stream.<AnnotatedElement>of(getter, field)
                .filter(Objects::nonNull)
                .flatMap(each -> Stream.of(each.getAnnotations()));
    }

    public boolean has(Class<? extends Annotation> kind) {
        return annotation(kind) != null;
    }

    public boolean setterHas(Class<? extends Annotation> kind) {
        return setter != null && setter.isAnnotationPresent(kind);
    }

    /** On the property, or else its class, or else its package. */
    public <A extends Annotation> @Nullable A scoped(Class<A> kind) {
        Class<?> declaring = reader.getDeclaringClass();
        return first(
                annotation(kind),
                declaring.getAnnotation(kind),
                owner.getAnnotation(kind),
                declaring.getPackage().getAnnotation(kind));
    }

    public @Nullable Object get(Object holder) {
        try {
            return reader instanceof Field direct ? direct.get(holder) : ((Method) reader).invoke(holder);
        } catch (ReflectiveOperationException failure) {
            throw Types.unchecked(failure);
        }
    }

    public void set(Object holder, @Nullable Object value) {
        assign(writer, holder, value);
    }

    /** Through the application's setter where there is one, since it may check or derive something. */
    public void setAsApplication(Object holder, @Nullable Object value) {
        assign(setter != null ? setter : writer, holder, value);
    }

    private void assign(@Nullable Member member, Object holder, @Nullable Object value) {
        try {
            if (member instanceof Field direct) {
                direct.set(holder, value);
            } else {
                ((Method) Objects.requireNonNull(member, () -> this + " has no setter")).invoke(holder, value);
            }
        } catch (ReflectiveOperationException failure) {
            throw Types.unchecked(failure);
        }
    }

    private boolean isPrefixedFlag() {
        return name.matches("is\\p{Lu}.*") && field != null && Scalars.boxed(field.getType()) == Boolean.class;
    }

    private Type declaredType(@Nullable Member mapped) {
        if (field == null && getter == null) {
            throw new IllegalArgumentException(this + " has neither a field nor a getter.");
        }
        return usesGetter(mapped)
                ? Objects.requireNonNull(getter).getGenericReturnType()
                : Objects.requireNonNull(field).getGenericType();
    }

    private boolean usesGetter(@Nullable Member mapped) {
        if (field == null || getter == null) {
            return field == null;
        }
        // For a lazy association EclipseLink reports an accessor of its own, whichever the access type.
        return mapped instanceof Method
                && (!Orms.isWoven(mapped.getName())
                        || Arrays.stream(getter.getAnnotations())
                                .anyMatch(
                                        each -> each.annotationType().getName().startsWith("jakarta.persistence.")));
    }

    private @Nullable Method woven(Function<Weaving, String> prefix, String attribute, int parameters) {
        return Orms.all().stream()
                .map(orm -> method(prefix.apply(orm.weaving()) + attribute, parameters))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private @Nullable Method method(String methodName, int parameters) {
        return method(each -> each.getName().equals(methodName) && each.getParameterCount() == parameters);
    }

    private @Nullable Method method(Predicate<Method> wanted) {
        return opened(Types.lineage(owner).stream()
                .flatMap(each -> Arrays.stream(each.getDeclaredMethods()))
                .filter(each -> !each.isBridge() && wanted.test(each)));
    }

    private static @Nullable Field field(Class<?> owner, String name) {
        return opened(Types.lineage(owner).stream()
                .flatMap(each -> Arrays.stream(each.getDeclaredFields()))
                .filter(each -> each.getName().equals(name)));
    }

    private static <M extends AccessibleObject & Member> @Nullable M opened(Stream<M> members) {
        return members.filter(each -> !Modifier.isStatic(each.getModifiers()) && each.trySetAccessible())
                .findFirst()
                .orElse(null);
    }

    @SafeVarargs
    private static <T> @Nullable T first(@Nullable T... candidates) {
        for (T candidate : candidates) {
            if (candidate != null) {
                return candidate;
            }
        }
        return null;
    }

    @Override
    public String toString() {
        return owner.getSimpleName() + "." + name;
    }
}

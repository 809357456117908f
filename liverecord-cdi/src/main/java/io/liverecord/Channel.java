package io.liverecord;

import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.Stereotype;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a class a CDI bean that clients may subscribe to, for messages that are not records. Each subscription has an
 * instance of its own, whose fields are its state, unless the class names another scope.
 *
 * <p>Clients reach only public methods that are marked {@link Subscribed}, {@link Unsubscribed} or {@link Action}. Such
 * a method may take the {@link Subscription}, and one more parameter for what the client sent: a {@code JsonObject}, or
 * a type that JSON-B can read. It runs with a request context and may be {@code @Transactional}. A result other than
 * null is transmitted once it has returned. The calls of one connection run in order, one at a time.
 *
 * <p>{@code @RolesAllowed} on the class guards subscribing, and on a method guards that method.
 */
@Documented
@Stereotype
@Dependent
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
public @interface Channel {
    /** The name that clients use. The default is the simple name of the class. */
    String value() default "";

    /** Runs before the client is confirmed, with the subscription's parameters. If it throws, the client is rejected. */
    @Documented
    @Target(ElementType.METHOD)
    @Retention(RetentionPolicy.RUNTIME)
    @interface Subscribed {}

    /** Runs when a confirmed subscription ends for any reason, with the subscription's parameters. */
    @Documented
    @Target(ElementType.METHOD)
    @Retention(RetentionPolicy.RUNTIME)
    @interface Unsubscribed {}

    /** A method that the client may perform. Data that names no action goes to the one called {@code receive}. */
    @Documented
    @Target(ElementType.METHOD)
    @Retention(RetentionPolicy.RUNTIME)
    @interface Action {
        /** The name that clients use. The default is the method's. */
        String value() default "";
    }
}

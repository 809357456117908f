package io.liverecord;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes an entity, with its subclasses, a model that clients can subscribe to. Nothing of it is visible until {@link
 * #visible()} or a {@link RecordPolicy} says so. Attributes are named by their Java property names.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface LiveRecord {
    /** The name that clients use. The default is the entity name. */
    String name() default "";

    /** Attributes that everyone may see. For public data; a model with a policy of its own leaves this empty. */
    String[] visible() default {};

    /** Attributes that everyone may filter and sort by. A model with a policy of its own leaves this empty. */
    String[] queryable() default {};

    /**
     * Attributes that a query may use even on records where they are hidden. A viewer who may query one can work out
     * its value by trying filters.
     */
    String[] filterOnly() default {};
}

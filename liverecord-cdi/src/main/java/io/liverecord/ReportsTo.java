package io.liverecord;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names a stream that the records of a {@link LiveRecord} model, with its subclasses, report their changes to. Whoever
 * listens to that stream gets one {@code server_event/MODEL_UPDATES} message for each transaction, with what the
 * policies let that viewer see. Give either {@link #channel()} or {@link #stream()}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Repeatable(ReportsTo.List.class)
public @interface ReportsTo {
    /** The {@link Channel} that calls {@link Subscription#streamFor} with the record at the end of {@link #via()}. */
    Class<?> channel() default void.class;

    /** A path of associations by their Java names, such as {@code "todo.list"}. The default is the record itself. */
    String via() default "";

    /** One stream for all the records, as given to {@link Subscription#streamFrom}. */
    String stream() default "";

    /** Holds the annotations of a model that reports to several streams. */
    @Documented
    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.TYPE)
    @interface List {
        /** The streams. */
        ReportsTo[] value();
    }
}

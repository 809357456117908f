package io.liverecord;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a public method of a {@link RecordPolicy} as a filter that clients ask for by name. The method returns a {@link
 * Where}. A parameter of type {@link Viewer} gets the viewer; the others get the client's arguments, in order.
 *
 * <pre>{@code
 * @NamedScope
 * public Where mine(Viewer viewer) {
 *     return viewer.isSignedIn() ? Where.of("user_name_eq", viewer.name()) : Where.none();
 * }
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface NamedScope {
    /** The name that clients use. The default is the method's. */
    String value() default "";
}

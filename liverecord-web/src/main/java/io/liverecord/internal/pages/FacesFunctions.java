package io.liverecord.internal.pages;

import io.liverecord.internal.deploy.Deployment;
import jakarta.enterprise.inject.spi.CDI;
import org.jspecify.annotations.Nullable;

/** The functions of liverecord.taglib.xml. Faces escapes what they return. */
public final class FacesFunctions {
    private FacesFunctions() {}

    public static String updateFrom(@Nullable Object record, String attribute) {
        return bindings().updateFrom(record, attribute);
    }

    public static String destroyFrom(@Nullable Object record) {
        return bindings().destroyFrom(record);
    }

    private static Bindings bindings() {
        return new Bindings(
                CDI.current().select(Deployment.class).get().catalog().models());
    }
}

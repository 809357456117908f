package io.liverecord.internal.pages;

import io.liverecord.internal.Text;
import org.jspecify.annotations.Nullable;

/** The functions of liverecord.tld. Pages writes an expression's value as it is, so they escape it. */
public final class PagesFunctions {
    private PagesFunctions() {}

    public static String updateFrom(@Nullable Object record, String attribute) {
        return Text.html(FacesFunctions.updateFrom(record, attribute));
    }

    public static String destroyFrom(@Nullable Object record) {
        return Text.html(FacesFunctions.destroyFrom(record));
    }
}

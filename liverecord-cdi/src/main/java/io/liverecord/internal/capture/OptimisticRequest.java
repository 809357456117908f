package io.liverecord.internal.capture;

import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Names the request that this thread serves, for a client that shows its change in advance. Each transaction of the
 * request logs the name, so the client hears of it in the very commit that has the change.
 */
public final class OptimisticRequest {
    private static final Pattern KEY = Pattern.compile("([\\w-]{1,64})\\.\\d{1,18}");
    private static final ThreadLocal<Supplier<Note>> CURRENT = new ThreadLocal<>();

    private OptimisticRequest() {}

    /**
     * Returns false, and marks nothing, unless the key is a client's name, a dot and a number.
     *
     * @param tenant is asked in each transaction, since the application's filters have yet to find the tenant
     */
    public static boolean begin(String key, Supplier<@Nullable String> tenant) {
        Matcher parts = KEY.matcher(key);
        if (!parts.matches()) {
            return false;
        }
        CURRENT.set(() -> ReceiptNotes.ofRequest(parts.group(1), key, tenant.get()));
        return true;
    }

    public static void end() {
        CURRENT.remove();
    }

    static @Nullable Note current() {
        Supplier<Note> mark = CURRENT.get();
        return mark == null ? null : mark.get();
    }
}

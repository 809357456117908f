package io.liverecord.internal.write;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Refusal.Code;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a write came, where that is more than its key says.
 *
 * @param client who is to hear of the write, if that is not the client that made its key
 * @param age how long ago it was first sent
 * @param together how many writes its transaction has; 0 for a write that came alone
 */
public record Delivery(@Nullable String client, Duration age, int together) {
    static final Delivery PLAIN = new Delivery(null, Duration.ZERO, 0);

    /** From the headers {@code LiveRecord-Client} and {@code LiveRecord-Age}. */
    public static Delivery of(@Nullable String client, @Nullable String age) {
        if (client != null && !client.matches("[\\w-]{1,64}")) {
            throw Refusal.badRequest("LiveRecord-Client must be 1 to 64 letters, digits, - and _.");
        }
        if (age != null && !age.matches("\\d{1,15}")) {
            throw Refusal.badRequest("LiveRecord-Age must be a whole number of milliseconds.");
        }
        return new Delivery(client, Duration.ofMillis(age == null ? 0 : Long.parseLong(age)), 0);
    }

    Delivery inTransactionOf(int writes) {
        return new Delivery(client, age, writes);
    }

    /**
     * For a write without a receipt, which may only mean that the receipt was pruned. A tenth of the retention is left
     * for the time that the request took, and for clocks that differ between nodes.
     */
    void requireYoungerThan(Duration retention) {
        if (age.compareTo(retention.minus(retention.dividedBy(10))) > 0) {
            throw new Refusal(
                    Code.EXPIRED,
                    "This write was first sent too long ago to tell whether it was applied (liverecord.log.retention)."
                            + " Check the record, and make the change again if it is missing.");
        }
    }
}

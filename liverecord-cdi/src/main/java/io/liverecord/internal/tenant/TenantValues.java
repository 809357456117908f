package io.liverecord.internal.tenant;

import io.liverecord.internal.Mistakes;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The values of a discriminator column of one type.
 *
 * @param nobody a value that no row has. Both providers refuse to read without a tenant
 */
public record TenantValues(Function<String, Object> parser, Object nobody) {
    private static final int LONGEST_TAG = 200;
    private static final UUID NO_UUID = new UUID(-1, -1);

    private static final Map<Class<?>, TenantValues> BY_TYPE = Map.of(
            // In the form of a UUID, because a String may be mapped to a column of that type.
            String.class, new TenantValues(text -> text, NO_UUID.toString()),
            UUID.class, new TenantValues(UUID::fromString, NO_UUID),
            Character.class, new TenantValues(TenantValues::character, '\ufffd'),
            Short.class, new TenantValues(Short::valueOf, Short.MIN_VALUE),
            Integer.class, new TenantValues(Integer::valueOf, Integer.MIN_VALUE),
            Long.class, new TenantValues(Long::valueOf, Long.MIN_VALUE),
            BigInteger.class, new TenantValues(BigInteger::new, BigInteger.valueOf(Long.MIN_VALUE)),
            BigDecimal.class, new TenantValues(BigDecimal::new, BigDecimal.valueOf(Long.MIN_VALUE)));

    public static TenantValues of(Class<?> type) {
        TenantValues values = BY_TYPE.get(type);
        if (values == null) {
            throw new Mistakes.Found("LiveRecord cannot start: the tenant column is a " + type.getName()
                    + ". Map it as a String, a UUID or a whole number.");
        }
        return values;
    }

    /**
     * What the log calls a tenant. Tenants with the same tag are shown each other's changes and find no row, so it is
     * safe to blur what a column's collation may not tell apart.
     */
    public static String tag(Object tenant) {
        String tag = tenant.toString().strip().toLowerCase(Locale.ROOT).replace('\0', ' ');
        return tag.substring(0, Math.min(LONGEST_TAG, tag.length()));
    }

    /** Whether a row's value names this tenant. A CHAR column pads it. */
    public static boolean isSame(@Nullable Object stored, String tenant) {
        return stored != null && stored.toString().stripTrailing().equals(tenant.stripTrailing());
    }

    public Object parse(String tenant) {
        return parser.apply(tenant);
    }

    private static Object character(String text) {
        if (text.length() != 1) {
            throw new IllegalArgumentException("The tenant column holds one character.");
        }
        return text.charAt(0);
    }
}

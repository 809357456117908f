package io.liverecord.internal.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.liverecord.Channel;
import io.liverecord.internal.Text;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.tenant.Tenants;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The names under which streams are logged and routed. A name that an application builds from a client's parameters
 * can never be that of an entity's stream, and any text fits the log.
 */
public final class StreamNames {
    private static final int LONGEST = 200;

    private StreamNames() {}

    public static String named(String name) {
        return fit("name:" + name);
    }

    /** @param tenant asked only where each tenant has ids of its own */
    public static String of(String channelName, Key key, Tenants tenants, Supplier<@Nullable String> tenant) {
        String record =
                "record:" + Text.json(channelName) + ":" + key.model().root().entityName() + ":" + key.text();
        String owner = tenants.repeatIds(key.model().type()) ? tenant.get() : null;
        return fit(owner == null ? record : "tenant:" + Text.json(owner) + ":" + record);
    }

    public static String of(String channelName, Object entity, Catalog catalog, Supplier<@Nullable String> tenant) {
        Models models = catalog.models();
        Key key = models.ofEntity(entity).keyIfAssigned(entity);
        if (key == null) {
            throw new IllegalArgumentException("This " + models.ofEntity(entity).entityName()
                    + " has no id yet, so it has no stream. Flush the EntityManager first.");
        }
        return of(channelName, key, catalog.tenants(), tenant);
    }

    /** The name that clients know a channel by. */
    public static String channelName(Class<?> type) {
        for (Class<?> own = type; own != null; own = own.getSuperclass()) {
            // getClass() in a channel with an interceptor gives a generated subclass.
            Channel channel = own.getDeclaredAnnotation(Channel.class);
            if (channel != null) {
                return channel.value().isEmpty() ? own.getSimpleName() : channel.value();
            }
        }
        throw new IllegalArgumentException(type.getName() + " is not a channel. Pass a class that has @Channel.");
    }

    private static String fit(String name) {
        if (name.length() <= LONGEST && name.chars().allMatch(c -> c >= ' ' && c <= '~')) {
            return name;
        }
        try {
            byte[] hash =
                    MessageDigest.getInstance("SHA-256").digest(Text.json(name).getBytes(UTF_8));
            return "digest:" + HexFormat.of().formatHex(hash);
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("Every Java runtime has SHA-256", impossible);
        }
    }
}

package io.liverecord.internal.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.liverecord.Channel;
import io.liverecord.internal.Text;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Models;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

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

    public static String of(String channelName, Key key) {
        return fit("record:" + Text.json(channelName) + ":" + key.model().root().entityName() + ":" + key.text());
    }

    public static String of(String channelName, Object entity, Models models) {
        Key key = models.ofEntity(entity).keyIfAssigned(entity);
        if (key == null) {
            throw new IllegalArgumentException("This " + models.ofEntity(entity).entityName()
                    + " has no id yet, so it has no stream. Flush the EntityManager first.");
        }
        return of(channelName, key);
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

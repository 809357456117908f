package io.liverecord.internal.channel;

import io.liverecord.Channel;
import io.liverecord.internal.Mistakes;
import io.liverecord.internal.Text;
import jakarta.enterprise.context.ConversationScoped;
import jakarta.enterprise.context.SessionScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.AfterDeploymentValidation;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.ProcessBean;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** Finds the application's channels, and fails the deployment for a mistake in one. */
public class ChannelExtension implements Extension {
    private final Map<Class<?>, Bean<?>> beans = new ConcurrentHashMap<>();
    private volatile Map<String, ChannelType> types = Map.of();

    void note(@Observes ProcessBean<?> event) {
        if (event.getAnnotated() instanceof AnnotatedType<?> type
                && type.getJavaClass().isAnnotationPresent(Channel.class)) {
            beans.put(type.getJavaClass(), event.getBean());
        }
    }

    void check(@Observes AfterDeploymentValidation event) {
        Mistakes mistakes = new Mistakes();
        types = describe(beans.keySet(), mistakes);
        beans.forEach((type, bean) -> {
            if (bean.getScope() == SessionScoped.class || bean.getScope() == ConversationScoped.class) {
                mistakes.add("The channel " + type.getName() + " is @"
                        + bean.getScope().getSimpleName()
                        + ", but a channel runs outside any HTTP session. Remove the scope.");
            }
        });
        try {
            mistakes.throwIfAny();
        } catch (Mistakes.Found found) {
            event.addDeploymentProblem(found);
        }
    }

    static Map<String, ChannelType> describe(Collection<Class<?>> classes, Mistakes mistakes) {
        Map<String, ChannelType> byName = new HashMap<>();
        for (Class<?> type : classes) {
            ChannelType channel = ChannelType.of(type, mistakes);
            ChannelType other = byName.put(channel.name(), channel);
            if (other != null) {
                mistakes.add(type.getName() + " and " + other.type().getName() + " are both the channel "
                        + Text.json(channel.name()) + ". Name one in its @Channel.");
            }
        }
        return byName;
    }

    public Map<String, ChannelType> types() {
        return types;
    }

    public Bean<?> bean(Class<?> type) {
        return Objects.requireNonNull(beans.get(type));
    }
}

package io.liverecord.internal.channel;

import io.liverecord.Channel;
import io.liverecord.internal.Mistakes;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.stream.StreamNames;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a client can reach of one {@link Channel} class. */
public record ChannelType(
        String name,
        Class<?> type,
        @Nullable ChannelMethod subscribed,
        @Nullable ChannelMethod unsubscribed,
        Map<String, ChannelMethod> actions) {
    private static final String RESERVED = "LiveRecord::";

    static ChannelType of(Class<?> type, Mistakes mistakes) {
        String name = StreamNames.channelName(type);
        if (name.startsWith(RESERVED)) {
            mistakes.add("The channel " + type.getName() + " has a name in " + RESERVED + ". Choose another.");
        }
        List<Method> methods = methods(type);
        Map<String, ChannelMethod> actions = new HashMap<>();
        for (Method method : methods) {
            Channel.Action action = method.getAnnotation(Channel.Action.class);
            if (action != null) {
                String actionName = action.value().isEmpty() ? method.getName() : action.value();
                if (actions.put(actionName, new ChannelMethod(method, mistakes)) != null) {
                    mistakes.add(type.getName() + " has two actions named " + Text.json(actionName) + ". Rename one.");
                }
            }
        }
        return new ChannelType(
                name,
                type,
                hook(type, methods, Channel.Subscribed.class, mistakes),
                hook(type, methods, Channel.Unsubscribed.class, mistakes),
                Map.copyOf(actions));
    }

    ChannelMethod action(String actionName) {
        ChannelMethod action = actions.get(actionName);
        if (action == null) {
            throw Refusal.badRequest("The channel has no action " + Text.excerpt(actionName)
                    + ". Only methods with @Channel.Action can be performed.");
        }
        return action;
    }

    private static @Nullable ChannelMethod hook(
            Class<?> type, List<Method> methods, Class<? extends Annotation> mark, Mistakes mistakes) {
        List<Method> marked = methods.stream()
                .filter(method -> method.isAnnotationPresent(mark))
                .toList();
        if (marked.size() > 1) {
            mistakes.add(type.getName() + " has " + marked.size() + " methods with @Channel." + mark.getSimpleName()
                    + ". Keep one.");
        }
        return marked.isEmpty() ? null : new ChannelMethod(marked.get(0), mistakes);
    }

    /** Inherited and hidden ones too. An override keeps its parent's mark: losing a hook would lose its checks. */
    private static List<Method> methods(Class<?> type) {
        List<Method> marked = new ArrayList<>();
        Set<List<Object>> signatures = new HashSet<>();
        List<Method> candidates = new ArrayList<>();
        for (Class<?> own = type; own != null; own = own.getSuperclass()) {
            candidates.addAll(List.of(own.getDeclaredMethods()));
        }
        candidates.addAll(List.of(type.getMethods()));
        for (Method method : candidates) {
            if (!method.isBridge()
                    && isMarked(method)
                    && signatures.add(List.of(method.getName(), List.of(method.getParameterTypes())))) {
                marked.add(method);
            }
        }
        return marked;
    }

    private static boolean isMarked(Method method) {
        return method.isAnnotationPresent(Channel.Action.class)
                || method.isAnnotationPresent(Channel.Subscribed.class)
                || method.isAnnotationPresent(Channel.Unsubscribed.class);
    }
}

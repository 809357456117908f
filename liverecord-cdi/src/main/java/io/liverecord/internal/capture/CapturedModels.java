package io.liverecord.internal.capture;

import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import jakarta.persistence.ExcludeDefaultListeners;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The entities whose changes go to the log. */
public final class CapturedModels {
    private final Models models;
    private final Set<Model> captured;

    /** @throws IllegalStateException if the listener could not hear of one of them */
    public CapturedModels(Models models, Predicate<Model> isCaptured) {
        this.models = models;
        this.captured = models.all().stream().filter(isCaptured).collect(Collectors.toUnmodifiableSet());
        List<String> deaf = captured.stream()
                .map(model -> deafness(model.type()))
                .filter(problem -> !problem.isEmpty())
                .sorted()
                .toList();
        if (!deaf.isEmpty()) {
            throw new IllegalStateException(String.join("\n", deaf));
        }
    }

    @Nullable
    Model of(Class<?> type) {
        Model model = models.of(type);
        return model != null && captured.contains(model) ? model : null;
    }

    Model require(Class<?> type) {
        Model model = models.of(type);
        if (model == null) {
            throw new IllegalArgumentException(
                    type.getName() + " is not an entity of LiveRecord's persistence unit. Name an entity class.");
        }
        if (!captured.contains(model)) {
            throw new IllegalArgumentException("Nothing follows changes to " + type.getName()
                    + ". Annotate it with @LiveRecord, or name it in a policy's dependencies.");
        }
        return model;
    }

    private static String deafness(Class<?> entity) {
        for (Class<?> type = entity; type != null; type = type.getSuperclass()) {
            if (type.isAnnotationPresent(ExcludeDefaultListeners.class)) {
                return "Changes to " + entity.getName()
                        + " would go unnoticed, because LiveRecord hears of them through"
                        + " a default listener. Remove @ExcludeDefaultListeners from " + type.getName() + ".";
            }
        }
        return "";
    }
}

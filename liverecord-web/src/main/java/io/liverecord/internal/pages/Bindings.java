package io.liverecord.internal.pages;

import io.liverecord.internal.Text;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values of LiveDOM's attributes, not yet escaped. */
final class Bindings {
    private final Models models;

    Bindings(Models models) {
        this.models = models;
    }

    String destroyFrom(@Nullable Object record) {
        return record == null ? "" : key(liveModel(record), record);
    }

    String updateFrom(@Nullable Object record, String javaName) {
        if (record == null) {
            return "";
        }
        Model model = liveModel(record);
        if (model.attribute(javaName) == null) {
            // A proxy may stand for a subclass that has it.
            model = models.ofEntity(record);
        }
        return key(model, record) + "-" + wireName(model, javaName);
    }

    /** Loads a proxy only if its own class is not live. */
    private Model liveModel(Object record) {
        Model declared = models.of(record.getClass());
        Model model = declared == null || declared.isLive() ? declared : models.ofEntity(record);
        if (model == null || !model.isLive()) {
            throw new IllegalArgumentException(
                    record.getClass().getName() + " cannot be bound to a page. Only an entity with @LiveRecord can.");
        }
        return model;
    }

    private static String key(Model model, Object record) {
        return model.name() + "-" + model.keyOf(record).text();
    }

    private static String wireName(Model model, String javaName) {
        Attribute attribute = model.attribute(javaName);
        if (attribute == null) {
            List<String> names =
                    model.attributes().stream().map(Attribute::name).toList();
            throw new IllegalArgumentException(
                    model + " has no attribute " + Text.excerpt(javaName) + "." + Text.suggestion(javaName, names));
        }
        Attribute twin = attribute.twin();
        if (!attribute.travels() && (twin == null || !twin.travels() || attribute.isTransient())) {
            throw new IllegalArgumentException(model + "." + javaName + " never reaches the browser, because it has"
                    + " @JsonbTransient or is an inverse side. Bind another attribute.");
        }
        if (attribute.wireName().contains("-")) {
            throw new IllegalArgumentException(model + "." + javaName + " travels as "
                    + Text.excerpt(attribute.wireName())
                    + ", and LiveDOM cannot bind a name with a hyphen. Change its @JsonbProperty.");
        }
        return attribute.wireName();
    }
}

package io.liverecord.internal.policy;

import io.liverecord.Attributes;
import io.liverecord.internal.Contents;
import io.liverecord.internal.Mistakes;
import io.liverecord.internal.Text;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.JacksonIgnored;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Turns the names that one policy or annotation gives into attributes. A name is good if any model under it has it. */
final class AttributeNames {
    /** A policy can build any number of different sets. */
    private static final int REMEMBERED = 1024;

    private final String source;
    private final Class<?> target;
    private final Set<String> valid = new TreeSet<>(Set.of("id"));
    private final Map<String, String> byWireName = new HashMap<>();
    private final Map<Model, Map<Attributes, AttributeSet>> resolved = new HashMap<>();

    AttributeNames(String source, Class<?> target, Models models) {
        this.source = source;
        this.target = target;
        for (Model model : models.all()) {
            if (target.isAssignableFrom(model.type())) {
                resolved.put(model, new ConcurrentHashMap<>());
                model.attributes().stream().flatMap(Attribute::withNamedParts).forEach(attribute -> {
                    valid.add(attribute.path());
                    byWireName.put(attribute.wirePath(), attribute.path());
                });
            }
        }
    }

    /** @throws Mistakes.Found for an unknown name */
    AttributeSet resolve(Model model, Attributes names) {
        Map<Attributes, AttributeSet> known = resolved.getOrDefault(model, Map.of());
        AttributeSet set = known.get(names);
        if (set == null) {
            List<String> unknown = unknown(names);
            if (!unknown.isEmpty()) {
                throw new Mistakes.Found(String.join("\n", unknown));
            }
            set = select(model, names);
            if (known.size() < REMEMBERED) {
                known.put(names, set);
                JacksonIgnored.warnOnce(model, names);
            }
        }
        return set;
    }

    /** A message for each name that no model has. */
    List<String> unknown(Attributes names) {
        return Contents.mentionedIn(names).stream()
                .filter(name -> !valid.contains(name))
                .map(name -> source + " names " + Text.excerpt(name) + ", which is not a persistent attribute of "
                        + (target == Object.class ? "any model" : target.getSimpleName()) + "."
                        + (byWireName.containsKey(name)
                                ? " Use the Java name, \"" + byWireName.get(name) + "\"."
                                : Text.suggestion(name, valid)))
                .toList();
    }

    static AttributeSet exactly(Model model, Attributes names) {
        return model.setOf(model.attributes().stream()
                .flatMap(attribute -> chosen(attribute, names))
                .toList());
    }

    /** The attribute whole, unless the names speak of its parts. */
    private static Stream<Attribute> chosen(Attribute attribute, Attributes names) {
        String prefix = attribute.path() + ".";
        if (Contents.mentionedIn(names).stream().anyMatch(name -> name.startsWith(prefix))) {
            return attribute.namedParts().stream().flatMap(part -> chosen(part, names));
        }
        return isChosen(attribute, names) ? Stream.of(attribute) : Stream.of();
    }

    /** The named attributes of the model, with its id if there are any. */
    private static AttributeSet select(Model model, Attributes names) {
        List<Attribute> chosen = new ArrayList<>(exactly(model, names).attributes());
        if (!chosen.isEmpty() || (names.contains("id") && model.attribute("id") == model.id())) {
            chosen.add(model.id());
        }
        return model.setOf(chosen);
    }

    private static boolean isChosen(Attribute attribute, Attributes names) {
        Attribute twin = attribute.twin();
        if (twin == null) {
            return isNamed(attribute, names);
        }
        return (isNamed(attribute, names) || isNamed(twin, names))
                && !isLeftOut(attribute, names)
                && !isLeftOut(twin, names);
    }

    /** "All" does not reach what the application keeps out of JSON, or a filter could work out a password hash. */
    private static boolean isNamed(Attribute attribute, Attributes names) {
        Association association = attribute.association();
        boolean secret = attribute.top().isTransient() && (association == null || association.isOwner());
        String path = attribute.path() + ".";
        return names.contains(attribute.path())
                && (!secret || Contents.mentionedIn(names).stream().anyMatch(name -> path.startsWith(name + ".")));
    }

    private static boolean isLeftOut(Attribute attribute, Attributes names) {
        return !names.contains(attribute.path()) && Contents.mentionedIn(names).contains(attribute.path());
    }
}

package io.liverecord.internal.feed;

import io.liverecord.Channel;
import io.liverecord.ReportsTo;
import io.liverecord.Where;
import io.liverecord.internal.Mistakes;
import io.liverecord.internal.Text;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.FilterParser;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.stream.StreamNames;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Which records report to which stream. A stream's records are given as one filter per model. */
public final class Reports {
    /** The streams of one channel for the records of one family. */
    private record Topic(String channel, Model root) {}

    /** @param condition the key of a filter that takes the id of the stream's record */
    private record Report(Model model, String condition) {}

    private final Catalog catalog;
    private final FilterParser parser;
    private final Map<String, List<Filter>> named = new HashMap<>();
    private final Map<Topic, List<Report>> byTopic = new HashMap<>();

    /** @throws Mistakes.Found naming each wrong {@link ReportsTo} and its fix */
    public Reports(Catalog catalog) {
        this.catalog = catalog;
        this.parser = new FilterParser(catalog.policies(), catalog.settings());
        Mistakes mistakes = new Mistakes();
        for (Model model : catalog.models().all()) {
            for (ReportsTo annotation : model.type().getDeclaredAnnotationsByType(ReportsTo.class)) {
                String mistake = add(model, annotation);
                if (mistake != null) {
                    mistakes.add("@ReportsTo on " + model.type().getName() + " " + mistake);
                }
            }
        }
        mistakes.throwIfAny();
    }

    public List<Filter> named(String stream) {
        return named.getOrDefault(stream, List.of());
    }

    public List<Filter> of(String channel, Key record) {
        Map<Model, Where> conditions = new LinkedHashMap<>();
        for (Report report :
                byTopic.getOrDefault(new Topic(channel, record.model().root()), List.of())) {
            conditions.merge(report.model(), Where.of(report.condition(), record.text()), Where::or);
        }
        List<Filter> filters = new ArrayList<>();
        conditions.forEach((model, where) -> filters.add(parser.trusted(model, where)));
        return filters;
    }

    /** Returns what is wrong with the annotation, if anything is. */
    private @Nullable String add(Model model, ReportsTo annotation) {
        boolean isNamed = !annotation.stream().isEmpty();
        if (!model.isLive()) {
            return "has nothing to report. Add @LiveRecord.";
        } else if (isNamed == (annotation.channel() != void.class)) {
            return "must have either a channel or a stream.";
        } else if (isNamed && !annotation.via().isEmpty()) {
            return "has a stream, which is one for all records. Remove via, or name a channel instead.";
        } else if (isNamed) {
            named.computeIfAbsent(annotation.stream(), none -> new ArrayList<>())
                    .add(Filter.all(model));
            return null;
        } else if (!annotation.channel().isAnnotationPresent(Channel.class)) {
            return "names " + annotation.channel().getName() + ", which is not a channel. Add @Channel to it.";
        }
        return addPath(model, StreamNames.channelName(annotation.channel()), annotation.via());
    }

    private @Nullable String addPath(Model model, String channel, String via) {
        List<String> names = via.isEmpty() ? List.of() : List.of(via.split("\\.", -1));
        StringBuilder joins = new StringBuilder();
        Model at = model;
        Attribute id = model.id();
        for (int i = 0; i < names.size(); i++) {
            Attribute attribute = at.attribute(names.get(i));
            Association step = attribute == null ? null : attribute.association();
            if (step == null) {
                return "goes via " + Text.excerpt(via) + ", but " + at + " has no association "
                        + Text.excerpt(names.get(i)) + "." + Text.suggestion(names.get(i), associationsOf(at));
            }
            at = step.target();
            if (i == names.size() - 1 && step.isOwner() && !step.isMany()) {
                // The key is in the row before, so the last record need not be read, nor its changes captured.
                id = step.attribute();
            } else if (catalog.policies().isCaptured(at)) {
                joins.append(step.wireName()).append('_');
                id = at.id();
            } else {
                return "goes through " + at + ", whose changes are not captured. Add @LiveRecord to " + at
                        + "; that alone shows nothing of it.";
            }
        }
        byTopic.computeIfAbsent(new Topic(channel, at.root()), none -> new ArrayList<>())
                .add(new Report(model, joins + id.wireName() + "_eq"));
        return null;
    }

    private static List<String> associationsOf(Model model) {
        return model.attributes().stream()
                .filter(attribute -> attribute.association() != null)
                .map(Attribute::name)
                .toList();
    }
}

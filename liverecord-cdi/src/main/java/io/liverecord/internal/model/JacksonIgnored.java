package io.liverecord.internal.model;

import io.liverecord.Attributes;
import io.liverecord.internal.Contents;
import io.liverecord.internal.value.ProviderObject;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The attributes that the application keeps out of JSON with Jackson's annotations. LiveRecord follows only JSON-B's,
 * so {@code Attributes.all()} sends them, which their author is unlikely to expect.
 */
public final class JacksonIgnored {
    private static final System.Logger LOG = System.getLogger(JacksonIgnored.class.getName());
    private static final String JACKSON = "com.fasterxml.jackson.annotation.";

    private JacksonIgnored() {}

    /** A warning for each that these attributes include without naming it. It begins with the attribute's name. */
    public static List<String> reachedBy(Model model, Attributes names) {
        Set<String> mentioned = Contents.mentionedIn(names);
        List<String> warnings = new ArrayList<>();
        for (Attribute attribute : model.attributes()) {
            if (attribute != model.id() && names.contains(attribute.name()) && !mentioned.contains(attribute.name())) {
                withParts(attribute)
                        .filter(each -> names.contains(each.path())
                                && !mentioned.contains(each.path())
                                && isIgnored(model, each))
                        .map(JacksonIgnored::warning)
                        .forEach(warnings::add);
            }
        }
        return warnings;
    }

    /** For the answers that the deployment could not draw from a policy, because only a real record gets them. */
    public static void warnOnce(Model model, Attributes names) {
        for (String warning : reachedBy(model, names)) {
            if (model.root().warnings.add(warning)) {
                LOG.log(Level.WARNING, warning);
            }
        }
    }

    public static boolean hasAny(Model model) {
        return !reachedBy(model, Attributes.all()).isEmpty();
    }

    private static Stream<Attribute> withParts(Attribute attribute) {
        return attribute.travels()
                ? Stream.concat(Stream.of(attribute), attribute.parts().stream().flatMap(JacksonIgnored::withParts))
                : Stream.of();
    }

    private static boolean isIgnored(Model model, Attribute attribute) {
        ProviderObject listed = model.providerAnnotation(JACKSON + "JsonIgnoreProperties");
        return attribute.providerAnnotation(JACKSON + "JsonIgnore").ask("value").isTrue()
                || attribute
                        .providerAnnotation(JACKSON + "JsonProperty")
                        .ask("access")
                        .text()
                        .equals("WRITE_ONLY")
                || (attribute.parent() == null
                        && !listed.ask("allowGetters").isTrue()
                        && listed.ask("value").value() instanceof String[] names
                        && List.of(names).contains(attribute.name()));
    }

    private static String warning(Attribute attribute) {
        return attribute + " is kept out of JSON for Jackson (@JsonIgnore or the like), but LiveRecord follows JSON-B:"
                + " through Attributes.all() or allBut(), viewers can read or query it. Add @JsonbTransient to it, or name \""
                + attribute.top().name() + "\" in the policy, to leave it out or to show it on purpose.";
    }
}

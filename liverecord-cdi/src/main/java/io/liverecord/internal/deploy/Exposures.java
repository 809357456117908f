package io.liverecord.internal.deploy;

import io.liverecord.Attributes;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.JacksonIgnored;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.orm.Orms;
import io.liverecord.internal.value.Codecs;
import io.liverecord.internal.value.Types;
import io.liverecord.internal.viewer.Caller;
import java.lang.System.Logger.Level;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The ways in which an application hides data that do not hide it from LiveRecord's viewers. */
public final class Exposures {
    private static final System.Logger LOG = System.getLogger(Exposures.class.getName());
    private static final String VIEWER_NAME = "liverecord-deployment-check";

    private final Catalog catalog;
    private final Set<String> warnings = new LinkedHashSet<>();

    private Exposures(Catalog catalog) {
        this.catalog = catalog;
    }

    /** Each warning begins with the entity or attribute that it is about, and ends with the fix. Asks the policies. */
    public static List<String> find(Catalog catalog) {
        Exposures exposures = new Exposures(catalog);
        for (Model model : catalog.models().all()) {
            if (model.isLive()) {
                exposures.checkFilters(model);
                exposures.checkIgnored(model);
                exposures.checkTypes(model);
            }
        }
        return List.copyOf(exposures.warnings);
    }

    /** For an application in which nothing can name a viewer's tenant. */
    public static List<String> withoutTenantResolver(Catalog catalog) {
        return catalog.models().all().stream()
                .filter(model -> model.isLive() && catalog.tenants().own(model.type()))
                .map(model -> model.entityName() + " belongs to tenants, and nothing says which tenant a viewer has, so"
                        + " nobody gets its records. Add a CDI bean that implements io.liverecord.spi.TenantResolver.")
                .toList();
    }

    /** The entity's filters, and those of the collections that are sent as ids or can be included. */
    private void checkFilters(Model model) {
        Model parent = model.parent();
        List<String> inherited = parent != null && parent.isLive()
                ? sessionFilters(parent.annotations()).toList()
                : List.of();
        sessionFilters(model.annotations())
                .filter(name -> !inherited.contains(name))
                .forEach(name -> warnOfFilter(model.entityName(), name));
        for (Attribute attribute : model.attributes()) {
            Association link = attribute.association();
            if (attribute.travels() || (link != null && link.target().isLive())) {
                sessionFilters(attribute.annotations()).forEach(name -> warnOfFilter(attribute.toString(), name));
            }
        }
    }

    /** A filter that is enabled for every session holds in LiveRecord's too. */
    private Stream<String> sessionFilters(List<Annotation> annotations) {
        return Orms.annotations()
                .flatMap(orm -> orm.sessionFilters(catalog.models().metamodel(), annotations).stream());
    }

    private void warnOfFilter(String subject, String filter) {
        warnings.add(
                subject + " has " + filter + ", which is off in the sessions that LiveRecord"
                        + " reads with, so viewers get the rows that it would hide. Put the same condition into the policy's scope.");
    }

    private void checkTypes(Model model) {
        model.attributes().stream()
                .flatMap(Attribute::withNamedParts)
                .filter(each -> each.kind() == Attribute.Kind.BASIC && each.reachesClients())
                .filter(each -> Codecs.losesContent(each.property(), each.codec()))
                .forEach(
                        each -> warnings.add(
                                each + " is a " + each.javaType().getName() + ", whose content JSON-B cannot"
                                        + " write. Give it a @JsonbTypeAdapter, or keep it from clients with @JsonbTransient."));
    }

    /** A policy needs a record to answer, so it is shown a blank one. */
    private void checkIgnored(Model model) {
        if (!JacksonIgnored.hasAny(model)) {
            return;
        }
        RecordPolicy<Object> policy = catalog.policies().policy(model);
        Set<String> roles = catalog.declaredRoles();
        List<Viewer> viewers =
                new ArrayList<>(List.of(new Caller(null, Set.of(), roles), new Caller(VIEWER_NAME, Set.of(), roles)));
        roles.forEach(role -> viewers.add(new Caller(VIEWER_NAME, Set.of(role), roles)));
        for (Viewer viewer : viewers) {
            checkAnswer(model, () -> policy.queryableAttributes(viewer));
            checkAnswer(model, () -> policy.visibleAttributes(Types.instantiate(model.type()), viewer));
        }
    }

    private void checkAnswer(Model model, Supplier<Attributes> answer) {
        try {
            warnings.addAll(JacksonIgnored.reachedBy(model, answer.get()));
        } catch (RuntimeException unanswered) {
            // A policy may well look into its record or its viewer, and ours are made up.
            LOG.log(Level.DEBUG, "The policy of {0} cannot be checked at deployment", model);
        }
    }
}

package io.liverecord.internal.reading;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.IdLookup;
import io.liverecord.internal.model.Model;
import java.util.Map;

/**
 * A viewer's scope for one model, as queries and verdicts use it.
 *
 * @param filter the declared one, with ids in place of its lookups if those were answered
 * @param answers one for each lookup, or none at all
 */
public record Scope(DeclaredScope declared, Filter filter, Map<IdLookup, IdLookup.Answer> answers) {
    static Scope unresolved(DeclaredScope declared) {
        return new Scope(declared, declared.filter(), Map.of());
    }

    public Model model() {
        return filter.model();
    }

    public boolean isResolved() {
        return answers.size() == declared.lookups().size();
    }
}

package io.liverecord.internal.reading;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.Sort;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Model;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Which rows a request means, and in what order. Equal selections share their work. */
public record Selection(Filter filter, Sort sort) {
    /** The root models whose changes can alter the result. */
    public Set<Model> rootModels() {
        Set<Model> roots = new HashSet<>();
        roots.add(filter.model().root());
        for (List<Association> path : filter.paths()) {
            roots.add(path.get(path.size() - 1).target().root());
        }
        return roots;
    }

    /** Whether the row is among the matches that the audience is shown. */
    public boolean admits(Row row, Audience audience, SnapshotView view) {
        return view.mayMatch(filter, row) && stillAdmits(row, audience, view);
    }

    /** Whether the audience may see the row, and the attributes that it is sorted by. */
    public boolean isVisible(Row row, Audience audience, SnapshotView view) {
        AttributeSet visible = view.visible(row, audience);
        return !visible.isEmpty() && sort.isVisibleOn(visible);
    }

    /** Like {@link #admits}, for a row that may match. */
    public boolean stillAdmits(Row row, Audience audience, SnapshotView view) {
        return view.stillMatches(filter, row, audience) && sort.isVisibleOn(view.visible(row, audience));
    }
}

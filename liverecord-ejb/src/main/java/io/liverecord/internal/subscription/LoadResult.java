package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Selection;
import io.liverecord.internal.sync.Opening;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a load found for one opening, over many snapshots. It is right for every record that did not change meanwhile.
 *
 * @param generation of the selection's families, when the load began
 * @param keys the records that were staged: a feed's matches, or a query's window
 * @param related page by page, for each row that may match, the rows on the filter's paths
 */
public record LoadResult(
        Opening opening,
        Selection selection,
        int generation,
        List<Key> keys,
        List<Map<Key, Set<Key>>> related,
        CandidateScan census,
        Includes includes) {

    public LoadResult(Opening opening, Selection selection, int generation, Includes includes) {
        this(opening, selection, generation, new ArrayList<>(), new ArrayList<>(), new CandidateScan(), includes);
    }

    public Topic topic() {
        return new Topic(selection, generation);
    }

    /** The roots of the families that it has to do with. */
    public Set<Model> rootModels() {
        Set<Model> roots = selection.rootModels();
        roots.addAll(includes.rootModels());
        return roots;
    }

    /** What queries must have in common to share their candidates. */
    public record Topic(Selection selection, int generation) {}
}

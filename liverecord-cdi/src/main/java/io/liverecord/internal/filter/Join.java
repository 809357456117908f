package io.liverecord.internal.filter;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Model;
import java.util.List;
import java.util.stream.Collectors;

/**
 * One distinct path of a clause: all conditions on it speak of the same row.
 *
 * @param index its place in {@link Clause#joins()}
 * @param conditions the places of its conditions in {@link Clause#conditions()}
 * @param needed what a viewer must see of a row for the row to count
 */
public record Join(
        int index,
        List<Association> path,
        Model model,
        List<Integer> conditions,
        List<Attribute> needed,
        List<Join> children) {

    /** The last step. The root has none. */
    public Association association() {
        return path.get(path.size() - 1);
    }

    public boolean counts(AttributeSet visible) {
        for (int i = 0; i < needed.size(); i++) {
            if (!visible.contains(needed.get(i))) {
                return false;
            }
        }
        return !visible.isEmpty();
    }

    /** The Java names of the steps, each followed by a dot. */
    static String dotted(List<Association> path) {
        return path.stream().map(step -> step.attribute().path() + ".").collect(Collectors.joining());
    }
}

package io.liverecord.internal.filter;

import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.model.Association;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Counts what one filter spends against the limits, before the work is done. */
final class Budget {
    private final Settings settings;
    private final Set<List<Association>> joins = new HashSet<>();
    private int conditions;
    private int groups;
    private int values;

    Budget(Settings settings) {
        this.settings = settings;
    }

    void condition() {
        check(++conditions, Setting.FILTER_CONDITIONS, "conditions");
    }

    /** Each step of {@code Where.and} makes two groups. */
    void group() {
        if (++groups > 2L * settings.number(Setting.FILTER_CONDITIONS)) {
            throw Setting.FILTER_CONDITIONS.exceeded("The filter has too many groups.");
        }
    }

    void listed(int count) {
        values += count;
        check(values, Setting.FILTER_LIST_LENGTH, "values in its lists");
    }

    void join(List<Association> path) {
        joins.add(path);
        check(joins.size(), Setting.FILTER_JOINS, "steps through associations");
    }

    private void check(int spent, Setting limit, String what) {
        if (spent > settings.number(limit)) {
            throw limit.exceeded("The filter has more than " + settings.number(limit) + " " + what + ".");
        }
    }
}

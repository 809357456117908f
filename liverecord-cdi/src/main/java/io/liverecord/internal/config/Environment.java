package io.liverecord.internal.config;

import io.liverecord.internal.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * The names of the environment's variables. Other programs set some that begin as ours do: Kubernetes gives a service
 * named liverecord-db a LIVERECORD_DB_PORT. So an unknown one never fails the deployment.
 */
public record Environment(Set<String> variables) {
    /** MicroProfile Config writes the profile of {@code %dev.name} as {@code _DEV_NAME}. */
    private static final Pattern PROFILE = Pattern.compile("^_[A-Z0-9_]+?_(?=LIVERECORD_)");

    /** Whether a server may have made this property's name from a variable, as WildFly does. */
    boolean explains(String property) {
        return variables.stream().map(Environment::withoutProfile).anyMatch(asVariable(property)::equals);
    }

    /** For each variable that is nearly the name of a setting. */
    public List<String> warnings() {
        List<String> known = Arrays.stream(Setting.values())
                .map(setting -> asVariable(setting.key()))
                .toList();
        String prefix = asVariable(Setting.PREFIX);
        List<String> endings =
                known.stream().map(name -> name.substring(prefix.length())).toList();
        List<String> warnings = new ArrayList<>();
        for (String variable : new TreeSet<>(variables)) {
            String name = withoutProfile(variable);
            // The prefix is left out of the comparison, where it would make any short name look near.
            String nearest = name.startsWith(prefix) && !known.contains(name)
                    ? Text.nearest(name.substring(prefix.length()), endings)
                    : null;
            if (nearest != null) {
                warnings.add("The environment variable " + Text.excerpt(variable)
                        + " is no setting, and is ignored. Did you mean " + prefix + nearest + "?");
            }
        }
        return warnings;
    }

    private static String withoutProfile(String variable) {
        return PROFILE.matcher(asVariable(variable)).replaceFirst("");
    }

    private static String asVariable(String name) {
        return name.replaceAll("[^A-Za-z0-9]", "_").toUpperCase(Locale.ROOT);
    }
}

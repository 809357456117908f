package io.liverecord.it.harness;

import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A WAR did not start. The message holds what the server logged meanwhile, which is what its user would read. */
public final class DeploymentFailure extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final Pattern TROUBLE = Pattern.compile("SEVERE|ERROR| E |Exception|Caused by");

    DeploymentFailure(Exception cause, String log) {
        super(cause + "\n" + log, cause);
    }

    String summary() {
        return getMessage()
                .lines()
                .filter(line ->
                        !line.strip().startsWith("at ") && TROUBLE.matcher(line).find())
                .distinct()
                .limit(20)
                .collect(Collectors.joining("\n"));
    }
}

package io.liverecord.it.extra.harness;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;

@Singleton
@Startup
public class Broken {
    @PostConstruct
    void start() {
        throw new IllegalStateException("broken on purpose");
    }
}

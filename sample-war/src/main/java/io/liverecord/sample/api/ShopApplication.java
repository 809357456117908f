package io.liverecord.sample.api;

import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;

/** Ordinary JAX-RS and JPA. Nothing here tells LiveRecord about a change. */
@ApplicationPath("api")
public class ShopApplication extends Application {
    static final String JSON = "application/json;charset=UTF-8";
}

package io.liverecord.sample.database;

import io.liverecord.sample.accounts.Accounts;
import io.liverecord.sample.shop.User;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.sql.DataSourceDefinition;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Fills a new database with the accounts' users and, given {@code SAMPLE_DEMO=true}, with some books. */
@Singleton
@Startup
@DataSourceDefinition(
        name = "java:app/jdbc/bookshop",
        className = "io.liverecord.sample.database.ConfiguredDataSource",
        maxPoolSize = 32,
        properties = {
            // WildFly refuses a data source without a property.
            "applicationName=bookshop",
            // Or else Payara hands out closed connections after the database has restarted.
            "fish.payara.is-connection-validation-required=true",
            "fish.payara.connection-validation-method=auto-commit"
        })
public class Setup {
    @PersistenceContext
    private EntityManager entities;

    @Inject
    @ConfigProperty(name = "sample.demo", defaultValue = "false")
    private boolean demo;

    @PostConstruct
    void fillIfNew() {
        if (entities.find(User.class, 1L) != null) {
            return;
        }
        List<User> users = new ArrayList<>();
        for (String name : Accounts.NAMES) {
            users.add(new User(users.size() + 1, name));
        }
        users.forEach(entities::persist);
        if (demo) {
            DemoBooks.add(entities, users);
        }
    }
}

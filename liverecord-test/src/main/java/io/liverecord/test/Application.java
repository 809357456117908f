package io.liverecord.test;

import io.liverecord.Dependency;
import io.liverecord.RecordPolicy;
import io.liverecord.internal.Contents;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.deploy.ApplicationClasses;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.policy.AnswerCheck;
import io.liverecord.internal.policy.Policies;
import io.liverecord.internal.policy.PolicyBean;
import jakarta.persistence.Entity;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** What a deployment would find, put together from what a test names. */
final class Application {
    private static final String CONFIG = "META-INF/microprofile-config.properties";

    private final List<RecordPolicy<?>> policies;
    private final List<Class<?>> classes;
    private final Settings settings = readSettings();
    private final Set<String> roles = new TreeSet<>();
    private final Map<Class<?>, Catalog> catalogs = new ConcurrentHashMap<>();

    Application(List<RecordPolicy<?>> policies, List<Class<?>> classes, List<String> givenRoles) {
        this.policies = policies;
        this.classes = classes;
        List<Class<?>> annotated = new ArrayList<>(classes);
        policies.forEach(policy -> annotated.add(policy.getClass()));
        roles.addAll(givenRoles);
        roles.addAll(settings.list(Setting.ROLES));
        roles.addAll(new ApplicationClasses(annotated).roles());
    }

    Application with(List<Class<?>> moreClasses, List<String> moreRoles) {
        return new Application(
                policies,
                Stream.concat(classes.stream(), moreClasses.stream()).toList(),
                Stream.concat(roles.stream(), moreRoles.stream()).toList());
    }

    Set<String> roles() {
        return roles;
    }

    /** A catalog that has this entity in it. */
    Catalog catalog(Class<?> entity) {
        return catalogs.computeIfAbsent(entity, this::build);
    }

    private Catalog build(Class<?> entity) {
        List<PolicyBean> beans = policies.stream().map(PolicyBean::of).toList();
        List<Class<?>> known = new ArrayList<>(classes);
        known.add(entity);
        for (PolicyBean bean : beans) {
            known.add(bean.target());
            for (Dependency dependency : bean.instance().dependsOn()) {
                if (Contents.targetOf(dependency) instanceof Class<?> whole) {
                    known.add(whole);
                }
            }
        }
        Models models = Models.ofAnnotated(known, settings);
        if (models.of(entity) == null) {
            throw new IllegalArgumentException(entity.getName() + " has no @Entity, so it cannot be a model.");
        }
        // A policy for an interface or a base class may have none of its models among these.
        List<PolicyBean> applying = beans.stream()
                .filter(bean -> bean.target().isAnnotationPresent(Entity.class)
                        || models.all().stream().anyMatch(model -> bean.target().isAssignableFrom(model.type())))
                .toList();
        Policies checked = new Policies(models, applying);
        AnswerCheck.run(checked, roles);
        return new Catalog(settings, models, checked, roles);
    }

    /** The first file on the class path wins, which is that of the tests. */
    private static Settings readSettings() {
        Map<String, String> given = new HashMap<>();
        try {
            for (URL file : Collections.list(
                    Thread.currentThread().getContextClassLoader().getResources(CONFIG))) {
                Properties properties = new Properties();
                try (InputStream in = file.openStream()) {
                    properties.load(in);
                }
                for (Setting setting : List.of(Setting.ROLES, Setting.NAMING)) {
                    given.computeIfAbsent(setting.key(), properties::getProperty);
                }
            }
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
        return Settings.of(given);
    }
}

package io.liverecord.bench.app;

import jakarta.annotation.sql.DataSourceDefinition;
import jakarta.ejb.Singleton;

@Singleton
@DataSourceDefinition(
        name = "java:app/jdbc/bench",
        className = "io.liverecord.sample.database.ConfiguredDataSource",
        maxPoolSize = 32,
        properties = "applicationName=bench")
public class Database {}

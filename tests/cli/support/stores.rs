//! SeaweedFS and Azurite, which `.ci/install-stores` installs. Each runs on loopback with its telemetry off, and has
//! one bucket called `bucket`.

use std::{
    fs::{self, File},
    net::TcpListener,
    process::{Child, Command},
    thread,
    time::Duration,
};

use super::{Run, Sandbox};

const IDENTITIES: &str = r#"{"identities": [{"name": "tester", "actions": ["Admin", "Read", "Write", "List"],
    "credentials": [{"accessKey": "dummy", "secretKey": "dummy"}]}]}"#;
const CREATE_BUCKET: &str = "import boto3; boto3.client('s3').create_bucket(Bucket='bucket')";
/// `dummy`, in Base64.
const AZURE_KEY: &str = "ZHVtbXk=";
const CREATE_CONTAINER: &str = r#"
import base64, email.utils, hmac, os, urllib.request
date, version = email.utils.formatdate(usegmt=True), "2023-11-03"
text = "PUT" + "\n" * 12 + f"x-ms-date:{date}\nx-ms-version:{version}\n/tester/tester/bucket\nrestype:container"
signature = base64.b64encode(hmac.digest(b"dummy", text.encode(), "sha256")).decode()
headers = {"x-ms-date": date, "x-ms-version": version, "Authorization": f"SharedKey tester:{signature}"}
url = os.environ["AZURE_STORAGE_ENDPOINT"] + "/bucket?restype=container"
urllib.request.urlopen(urllib.request.Request(url, headers=headers, method="PUT"))
"#;

pub(crate) struct RealStore {
    /// What a client needs to reach it.
    pub(crate) variables: Vec<(&'static str, String)>,
    process: Child,
    folder: Sandbox,
}

impl RealStore {
    pub(crate) fn seaweedfs() -> Self {
        let folder = Sandbox::new();
        folder.write("identities.json", IDENTITIES);
        let mut command = folder.command("weed");
        command.args(["server", "-dir=.", "-ip=127.0.0.1", "-ip.bind=127.0.0.1", "-master.telemetry=false", "-filer"]);
        command.args(["-s3", "-s3.ip.bind=127.0.0.1", "-s3.config=identities.json", "-s3.port.iceberg=0"]);
        command.args(["-master.volumeSizeLimitMB=64", "-volume.max=32", "-volume.minFreeSpace=0"]);
        let ports = free_ports::<8>();
        for (part, pair) in ["s3", "master", "volume", "filer"].into_iter().zip(ports.chunks(2)) {
            command.arg(format!("-{part}.port={}", pair[0])).arg(format!("-{part}.port.grpc={}", pair[1]));
        }
        let variables = vec![
            ("AWS_ENDPOINT_URL", format!("http://127.0.0.1:{}", ports[0])),
            ("AWS_ACCESS_KEY_ID", "dummy".into()),
            ("AWS_SECRET_ACCESS_KEY", "dummy".into()),
            ("AWS_DEFAULT_REGION", "us-east-1".into()),
            ("AWS_EC2_METADATA_DISABLED", "true".into()),
        ];
        Self::start(folder, command, variables, CREATE_BUCKET)
    }

    pub(crate) fn azurite() -> Self {
        let folder = Sandbox::new();
        let [port] = free_ports();
        let mut command = folder.command("azurite-blob");
        command.args(["--blobHost", "127.0.0.1", "--blobPort", &port.to_string(), "--disableTelemetry", "--silent"]);
        command.env("AZURITE_ACCOUNTS", format!("tester:{AZURE_KEY}"));
        let variables = vec![
            ("AZURE_STORAGE_ENDPOINT", format!("http://127.0.0.1:{port}/tester")),
            ("AZURE_STORAGE_ACCOUNT", "tester".into()),
            ("AZURE_STORAGE_KEY", AZURE_KEY.into()),
        ];
        Self::start(folder, command, variables, CREATE_CONTAINER)
    }

    /// Returns once the Python script `create` has made the bucket.
    fn start(folder: Sandbox, mut command: Command, variables: Vec<(&'static str, String)>, create: &str) -> Self {
        let log = File::create(folder.path("log")).unwrap();
        let process = command.stdout(log.try_clone().unwrap()).stderr(log).spawn();
        let process = process.expect("run .ci/install-stores, and put target/ci-stores/bin on PATH");
        let mut store = Self { variables, process, folder };

        let mut tries = 0;
        loop {
            let run = Run::of(store.folder.command("python3").args(["-c", create]).envs(store.variables.clone()));
            if run.code == Some(0) {
                return store;
            }
            tries += 1;
            let log = fs::read_to_string(store.folder.path("log")).unwrap();
            assert!(tries < 90 && store.process.try_wait().unwrap().is_none(), "{}\n{log}", run.stderr);
            thread::sleep(Duration::from_secs(1));
        }
    }
}

impl Drop for RealStore {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn free_ports<const COUNT: usize>() -> [u16; COUNT] {
    let listeners = [(); COUNT].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
    listeners.map(|listener| listener.local_addr().unwrap().port())
}
